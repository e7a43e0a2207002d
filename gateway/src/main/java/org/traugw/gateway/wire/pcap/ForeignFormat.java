package org.traugw.gateway.wire.pcap;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;

/** The archives and capture formats that are not read. They are named, since they would pass for a raw timeslot. */
enum ForeignFormat {
    XZ(0, "fd377a585a00", "is compressed with xz; unpack it with 'xz -dk'"),
    ZSTD(0, "28b52ffd", "is compressed with zstd; unpack it with 'zstd -d'"),
    LZ4(0, "04224d18", "is compressed with lz4; unpack it with 'lz4 -d'"),
    BZIP2(4, "314159265359", "is compressed with bzip2; unpack it with 'bzip2 -dk'"),
    ZIP(0, "504b0304", "is a zip archive; unpack it first"),
    SEVEN_ZIP(0, "377abcaf271c", "is a 7-Zip archive; unpack it first"),
    TAR(257, "7573746172", "is a tar archive; unpack it first"),
    SNOOP(0, "736e6f6f70000000", "is a snoop capture; convert it with 'editcap -F pcap'"),
    NETWORK_MONITOR(0, "474d4255", "is a Network Monitor capture; convert it with 'editcap -F pcap'"),
    MODIFIED_PCAP(0, "34cdb2a1", "is in a modified pcap format; convert it with 'editcap -F pcap'"),
    MODIFIED_PCAP_BIG_ENDIAN(0, "a1b2cd34", "is in a modified pcap format; convert it with 'editcap -F pcap'");

    /** How many of a file's first octets tell its format. */
    static final int HEAD = 262;

    private final int offset;
    private final String magic;
    final String advice;

    ForeignFormat(int offset, String magic, String advice) {
        this.offset = offset;
        this.magic = magic;
        this.advice = advice;
    }

    static Optional<ForeignFormat> of(byte[] head) {
        String hex = HexFormat.of().formatHex(head);
        return Arrays.stream(values())
                .filter(format -> hex.startsWith(format.magic, 2 * format.offset))
                .findFirst();
    }
}
