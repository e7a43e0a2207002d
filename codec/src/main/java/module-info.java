/** TRAU frames of GSM 08.60, the TRAU's procedures, and the RTP payloads that the frames map to. */
module org.traugw.codec {
    requires static transitive org.jspecify;

    exports org.traugw.codec;
    exports org.traugw.codec.data;
    exports org.traugw.codec.frame;
    exports org.traugw.codec.payload;
    exports org.traugw.codec.procedure;
}
