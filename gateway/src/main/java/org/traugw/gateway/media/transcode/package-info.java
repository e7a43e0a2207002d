/** Speech to and from PCM, through the system's codec libraries, and the threads that this runs on. */
@NullMarked
package org.traugw.gateway.media.transcode;

import org.jspecify.annotations.NullMarked;
