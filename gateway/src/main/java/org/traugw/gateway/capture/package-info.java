/** The UDP datagrams in pcap and pcapng files. */
@NullMarked
package org.traugw.gateway.capture;

import org.jspecify.annotations.NullMarked;
