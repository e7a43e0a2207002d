package org.traugw.gateway.tools.load;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.PortUnreachableException;
import java.net.SocketTimeoutException;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Codec;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.codec.procedure.ServiceOptions;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.control.mgcp.Encodings;
import org.traugw.gateway.media.MediaSpec;
import org.traugw.gateway.net.Addresses;
import org.traugw.gateway.text.Names;

/** As much of an MGCP call agent as sets calls up and releases them, one at a time. */
public final class CallAgent implements AutoCloseable {
    /** What the gateway answered to a CRCX. Only one for Osmux has a circuit. */
    public record Connection(
            Endpoint endpoint,
            String id,
            InetSocketAddress address,
            @Nullable Integer circuit) {}

    private static final int TIMEOUT_MILLIS = 2000;
    private static final int ATTEMPTS = 3;
    private static final Pattern CREATED =
            Pattern.compile("(?s)200 .*\\nI: (\\w+).*\\nc=IN IP[46] (\\S+).*\\nm=audio (\\d+).*");
    private static final Pattern CIRCUIT = Pattern.compile("\\nX-Osmux: (\\d{1,3})");

    private final InetSocketAddress gateway;
    private final DatagramSocket socket;
    private int transaction = ThreadLocalRandom.current().nextInt(1, 100_000_000);

    public CallAgent(InetSocketAddress gateway) throws IOException {
        this.gateway = gateway;
        socket = new DatagramSocket();
        socket.connect(gateway);
        socket.setSoTimeout(TIMEOUT_MILLIS);
    }

    /** Returns our address as the gateway sees it. */
    public InetAddress localAddress() {
        return socket.getLocalAddress();
    }

    public Connection create(Endpoint endpoint, Codec codec, PayloadFormat format, InetSocketAddress mgw)
            throws IOException {
        return create(endpoint, codec, format, mgw, "");
    }

    /** Sets up a call over Osmux, to which the gateway is to send with this circuit id. */
    public Connection createOverOsmux(Endpoint endpoint, InetSocketAddress mgw, int circuit) throws IOException {
        Connection created =
                create(endpoint, Codec.AMR, PayloadFormat.OCTET_ALIGNED, mgw, "X-Osmux: " + circuit + "\n");
        if (created.circuit == null) {
            throw new IOException("the gateway's answer for " + endpoint + " has no X-Osmux");
        }
        return created;
    }

    private Connection create(
            Endpoint endpoint, Codec codec, PayloadFormat format, InetSocketAddress mgw, String parameters)
            throws IOException {
        MediaSpec media = new MediaSpec(codec, format, null, ServiceOptions.DEFAULT);
        String host = (mgw.getAddress() instanceof Inet4Address ? "IN IP4 " : "IN IP6 ")
                + mgw.getAddress().getHostAddress();
        String reply = ask(
                "CRCX",
                endpoint,
                parameters
                        + """
                C: 10ad
                M: sendrecv

                v=0
                o=- 1 1 %s
                s=-
                c=%1$s
                t=0 0
                m=audio %d RTP/AVP %d
                %s
                """.formatted(
                                        host,
                                        mgw.getPort(),
                                        Encodings.payloadType(media),
                                        String.join("\n", Encodings.attributes(media))));
        Matcher created = CREATED.matcher(reply);
        if (!created.matches()) {
            throw new IOException("the gateway refused " + endpoint + ": "
                    + Names.quote(reply.lines().findFirst().orElse("")));
        }
        Matcher circuit = CIRCUIT.matcher(reply);
        return new Connection(
                endpoint,
                created.group(1),
                new InetSocketAddress(created.group(2), Integer.parseInt(created.group(3))),
                circuit.find() ? Integer.valueOf(circuit.group(1)) : null);
    }

    public void delete(Connection connection) throws IOException {
        ask("DLCX", connection.endpoint, "C: 10ad\nI: " + connection.id + "\n");
    }

    private String ask(String verb, Endpoint endpoint, String rest) throws IOException {
        String id = " " + ++transaction + " ";
        byte[] command = (verb + id + endpoint + "@mgw MGCP 1.0\n" + rest)
                .replace("\n", "\r\n")
                .getBytes(StandardCharsets.US_ASCII);
        DatagramPacket packet = new DatagramPacket(new byte[4096], 4096);
        for (int attempt = 1; ; attempt++) {
            try {
                socket.send(new DatagramPacket(command, command.length));
                String reply;
                do {
                    socket.receive(packet);
                    reply = new String(packet.getData(), 0, packet.getLength(), StandardCharsets.ISO_8859_1);
                } while (!reply.startsWith(id, 3));
                return reply;
            } catch (SocketTimeoutException | PortUnreachableException e) {
                if (attempt == ATTEMPTS) {
                    throw new IOException(
                            "no MGCP answer from " + Addresses.format(gateway)
                                    + "; is the gateway running, and does mgcp.allow list us?",
                            e);
                }
            }
        }
    }

    @Override
    public void close() {
        socket.close();
    }
}
