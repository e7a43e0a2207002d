/** The UDP datagrams in pcap and pcapng files. */
@NullMarked
package org.traugw.gateway.wire.pcap;

import org.jspecify.annotations.NullMarked;
