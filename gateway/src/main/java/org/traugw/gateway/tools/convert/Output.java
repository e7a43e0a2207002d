package org.traugw.gateway.tools.convert;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;

/** Where converted records go. */
@FunctionalInterface
public interface Output {
    /** Takes a record for 20 ms; a length of 0 stands for none. */
    void write(byte[] record, int length) throws IOException;

    /** Returns an output of one line of hex, or {@code NULL}, for each record. */
    static Output hex(OutputStream out) {
        return (record, length) -> {
            String line = length == 0 ? "NULL" : HexFormat.of().formatHex(record, 0, length);
            out.write((line + "\n").getBytes(StandardCharsets.US_ASCII));
        };
    }
}
