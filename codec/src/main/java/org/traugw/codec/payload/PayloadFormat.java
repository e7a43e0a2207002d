package org.traugw.codec.payload;

import java.util.Optional;
import org.traugw.codec.Codec;

/** The RTP payload formats. */
public enum PayloadFormat {
    /** RFC 3551 for FR and EFR; RFC 4867, bandwidth-efficient, for AMR; RFC 4040 for data. */
    STANDARD("standard"),
    /** RFC 4867, octet-aligned. */
    OCTET_ALIGNED("octet-aligned");

    private final String label;

    PayloadFormat(String label) {
        this.label = label;
    }

    /** Returns a mapping for one call, or nothing if the format is not one of this codec's. */
    public Optional<PayloadMapping> mapping(Codec codec) {
        return Optional.ofNullable(
                switch (codec) {
                    case FR, EFR -> this == STANDARD ? new Rfc3551(codec) : null;
                    case AMR -> new Rfc4867(this == OCTET_ALIGNED);
                    case DATA_4800, DATA_9600, DATA_14400 -> this == STANDARD ? new Rfc4040(codec) : null;
                });
    }

    /** Returns the name that users write, such as {@code octet-aligned}. */
    @Override
    public String toString() {
        return label;
    }
}
