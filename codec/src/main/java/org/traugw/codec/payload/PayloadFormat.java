package org.traugw.codec.payload;

import java.util.Optional;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;

/** The RTP payload formats. */
public enum PayloadFormat {
    /** RFC 3551 for FR and EFR; RFC 5993 for HR; RFC 4867, bandwidth-efficient, for AMR; RFC 4040 for data. */
    STANDARD("standard"),
    /** RFC 4867, octet-aligned. */
    OCTET_ALIGNED("octet-aligned"),
    /** FR and EFR with the uplink's flags and bad frames. */
    TW_TS_001("tw-ts-001"),
    /** The same for HR. */
    TW_TS_002("tw-ts-002"),
    /** AMR with all its frame classes and control bits. */
    TW_TS_006("tw-ts-006"),
    /** Compact data. */
    TW_TS_007("tw-ts-007"),
    /** Speech, or non-transparent data, in Iu UP or Nb UP. A live call needs an {@link IuUp} entity, for the control procedures. */
    IUUP("iuup"),
    /** G.711 A-law. It has no mapping, as it needs a transcoder. */
    PCMA("pcma"),
    /** G.711 µ-law, likewise. */
    PCMU("pcmu"),
    /** G.711 A-law in Nb UP (TS 26.102 8.2.2). */
    NB_PCMA("nb-pcma"),
    /** G.711 µ-law, likewise. */
    NB_PCMU("nb-pcmu"),
    /** Transparent data in Iu UP's transparent mode (TS 48.020 16a): the user bits alone. */
    IU_TRANSPARENT("iu-transparent");

    private final String label;

    PayloadFormat(String label) {
        this.label = label;
    }

    public boolean isPcm() {
        return this == PCMA || this == PCMU || this == NB_PCMA || this == NB_PCMU;
    }

    /** Tells whether the payloads are PDUs of Iu UP or Nb UP in support mode. */
    public boolean isSupportMode() {
        return this == IUUP || this == NB_PCMA || this == NB_PCMU;
    }

    /** Tells whether it is Iu UP or Nb UP in either mode, whose RTP clock is 16 kHz whatever they carry. */
    public boolean isIuUp() {
        return isSupportMode() || this == IU_TRANSPARENT;
    }

    /** Returns a mapping for one call at a TRAU, or nothing if the format is not one of this codec's. */
    public Optional<PayloadMapping> mapping(Codec codec) {
        return mapping(codec, Direction.UPLINK);
    }

    /** As {@link #mapping(Codec)}, for whichever end packs the given direction. Only data tells them apart. */
    public Optional<PayloadMapping> mapping(Codec codec, Direction sending) {
        boolean fullRate = codec == Codec.FR || codec == Codec.EFR;
        return Optional.ofNullable(
                switch (this) {
                    case STANDARD -> standard(codec, sending);
                    case OCTET_ALIGNED -> codec.isMultirate() ? new Rfc4867(codec, true) : null;
                    case TW_TS_001 -> fullRate ? new TwTs001(codec) : null;
                    case TW_TS_002 -> codec == Codec.HR ? new Rfc5993(true) : null;
                    case TW_TS_006 -> codec == Codec.AMR ? new TwTs006() : null;
                    case TW_TS_007 -> codec.isSpeech() ? null : new TwTs007(codec, sending);
                    case IUUP -> codec.isSpeech() || RlpSdus.octets(codec) > 0 ? IuUp.recorded(codec) : null;
                    case PCMA, PCMU, NB_PCMA, NB_PCMU -> null;
                    case IU_TRANSPARENT -> codec.isSpeech() ? null : new TransparentMapping(codec);
                });
    }

    private static PayloadMapping standard(Codec codec, Direction sending) {
        return switch (codec) {
            case FR, EFR -> new Rfc3551(codec);
            case HR -> new Rfc5993(false);
            case AMR, AMR_WB -> new Rfc4867(codec, false);
            case DATA_4800, DATA_9600, DATA_14400, DATA_4800_HR -> new Rfc4040(codec, sending);
        };
    }

    /** Returns the name that users write, such as {@code octet-aligned}. */
    @Override
    public String toString() {
        return label;
    }
}
