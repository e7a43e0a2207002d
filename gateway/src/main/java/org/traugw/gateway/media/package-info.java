/**
 * The MGW's side: the call that joins a traffic channel to RTP, with its buffers and its transcoder.
 *
 * <p>It runs on its line's loop, takes no lock and never blocks. Only encoding and decoding leave, for worker threads.
 */
@NullMarked
package org.traugw.gateway.media;

import org.jspecify.annotations.NullMarked;
