package org.traugw.gateway.wire;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.traugw.gateway.text.Version;

/** OCTOI's control messages. Each starts with flags and version in one octet, then its type. Text is zero-filled. */
public final class OctoiMessage {
    public static final int ECHO_REQUEST = 0;
    public static final int ECHO_RESPONSE = 1;
    public static final int TDM_DATA = 2;
    public static final int SERVICE_REQUEST = 3;
    public static final int ACCEPTANCE = 4;
    public static final int REJECTION = 5;
    public static final int REDIRECT = 6;
    public static final int INVALID = -1;

    static final byte VERSION = 1;
    public static final int FRAMED_E1 = 1;

    /** By type. */
    private static final int[] LEAST_LENGTH = {4, 4, 8, 90, 90, 70, 44, 36, 36, 70};

    private OctoiMessage() {}

    /** Returns a datagram's type, or {@link #INVALID} if it has another version, an unknown type or too few octets. */
    public static int type(byte[] data, int length) {
        if (length < 2 || (data[0] & 15) != VERSION) {
            return INVALID;
        }
        int type = data[1] & 0xff;
        return type < LEAST_LENGTH.length && length >= LEAST_LENGTH[type] ? type : INVALID;
    }

    public static int service(byte[] request) {
        return Octets.get32(request, 2);
    }

    /** Returns the account of a request, or the server's name in an acceptance. */
    public static String name(byte[] introduction) {
        return text(introduction, 6, 31);
    }

    /** Returns the program and version that a request or an acceptance names. */
    public static String software(byte[] introduction) {
        return (text(introduction, 38, 31) + " " + text(introduction, 70, 15)).strip();
    }

    /** Tells whether a datagram is a request, an acceptance or a rejection for an E1 line, with no octet to spare. */
    public static boolean isHandshake(byte[] data, int length) {
        int type = type(data, length);
        return type >= SERVICE_REQUEST
                && type <= REJECTION
                && length == LEAST_LENGTH[type]
                && service(data) == FRAMED_E1;
    }

    public static String reason(byte[] rejection) {
        return text(rejection, 6, 63);
    }

    public static String redirectAddress(byte[] redirect) {
        return text(redirect, 2, 39) + " port " + Octets.get16(redirect, 42);
    }

    public static byte[] request(String account) {
        return introduction(SERVICE_REQUEST, account);
    }

    public static byte[] acceptance() {
        return introduction(ACCEPTANCE, "traugw");
    }

    public static byte[] rejection(int service, String reason) {
        return start(REJECTION).putInt(service).put(field(reason, 64)).array();
    }

    public static byte[] echoRequest(int sequence) {
        return start(ECHO_REQUEST).putShort((short) sequence).array();
    }

    public static byte[] echoResponse(byte[] request, int length) {
        byte[] response = Arrays.copyOf(request, length);
        response[0] = VERSION;
        response[1] = ECHO_RESPONSE;
        return response;
    }

    private static byte[] introduction(int type, String name) {
        return start(type)
                .putInt(FRAMED_E1)
                .put(field(name, 32))
                .put(field("traugw", 32))
                .put(field(Version.NUMBER, 16))
                .array();
    }

    private static ByteBuffer start(int type) {
        return ByteBuffer.allocate(LEAST_LENGTH[type]).put(VERSION).put((byte) type);
    }

    private static byte[] field(String text, int size) {
        return Arrays.copyOf(text.getBytes(StandardCharsets.US_ASCII), size);
    }

    private static String text(byte[] data, int at, int limit) {
        int length = 0;
        while (length < limit && data[at + length] != 0) {
            length++;
        }
        return new String(data, at, length, StandardCharsets.ISO_8859_1);
    }
}
