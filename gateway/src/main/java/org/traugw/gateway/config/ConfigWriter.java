package org.traugw.gateway.config;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Amr;
import org.traugw.codec.AmrWb;
import org.traugw.codec.Codec;
import org.traugw.codec.procedure.ServiceOptions;
import org.traugw.gateway.abis.tunnel.E1;
import org.traugw.gateway.abis.tunnel.Labels;
import org.traugw.gateway.media.MediaSpec;
import org.traugw.gateway.media.Redundancy;
import org.traugw.gateway.media.RtpOptions;
import org.traugw.gateway.net.Addresses;
import org.traugw.gateway.net.Subnet;

/** Writes a configuration in the keys of its file, with the defaults filled in and without its secrets. */
public final class ConfigWriter {
    /** No secret may have this form, so a file that is made from the output cannot run with it by mistake. */
    static final String SECRET = "(not shown)";

    private static final int FRAME_MILLIS = 20;

    private ConfigWriter() {}

    public static ObjectNode write(Config config) {
        ObjectNode root = JsonNodeFactory.instance.objectNode();
        Config.Http http = config.http();
        root.putObject("http")
                .put("listen", address(http.listen()))
                .put("token", http.token() == null ? null : SECRET)
                .set("hosts", texts(http.hosts(), host -> host));
        if (config.mgcp() != null) {
            root.putObject("mgcp")
                    .put("listen", address(config.mgcp().listen()))
                    .put("evict", config.mgcp().evict())
                    .set("allow", subnets(config.mgcp().allowed()));
        }
        if (config.signalling() != null) {
            root.putObject("signalling")
                    .put("listen", address(config.signalling().listen()))
                    .set("allow", subnets(config.signalling().allowed()));
        }
        process(config.process(), root);
        rtp(config.rtp(), root.putObject("rtp"));
        root.putObject("transcoding")
                .put("threads", config.transcoding().threads())
                .put("max-calls", config.transcoding().maxCalls());
        root.putObject("history")
                .put("calls", config.history().calls())
                .put("file", text(config.history().file()));
        speech(config.speech(), root.putObject("speech"));
        ArrayNode tunnels = root.putArray("tunnels");
        config.tunnels().forEach(tunnel -> tunnel(tunnel, tunnels.addObject()));
        ArrayNode calls = root.putArray("calls");
        config.calls().forEach(call -> call(call, calls.addObject()));
        return root;
    }

    private static void process(Config.Operation process, ObjectNode root) {
        root.put("threads", process.threads())
                .put("io-uring", process.ioUring())
                .put("drain-s", process.drainSeconds())
                .put("reload-on-change", process.reloadOnChange());
        root.putObject("log")
                .put("format", process.log().json() ? "json" : "text")
                .put("level", process.log().level().toString());
        ObjectNode state =
                root.putObject("state").put("directory", text(process.state())).put("standby", process.standby());
        Config.Replication pair = process.replication();
        if (pair != null) {
            state.putObject("replication")
                    .put("address", NetUtil.toAddressString(pair.address()))
                    .put("listen", address(pair.listen()))
                    .put("secret", SECRET)
                    .set("peers", texts(pair.peers(), Addresses::format));
        }
    }

    private static void rtp(Config.Rtp rtp, ObjectNode out) {
        RtpOptions options = rtp.options();
        out.put("address", NetUtil.toAddressString(rtp.ports().address()))
                .put("advertise", NetUtil.toAddressString(rtp.ports().advertised()))
                .put("ports", rtp.ports().first() + "-" + rtp.ports().last())
                .put("max-calls", rtp.maxCalls() == Integer.MAX_VALUE ? null : rtp.maxCalls())
                .put("timeout-s", rtp.timeoutSeconds())
                .put("dscp", options.dscp())
                .put("rtcp", options.rtcp())
                .put("any-source-port", options.anySourcePort())
                .put("iuup-initiator", options.iuupInitiator())
                .put("nb-pcm-ms", options.nbPcmMillis())
                .putObject("jitter-buffer")
                .put("min-ms", FRAME_MILLIS * options.playout().reserve())
                .put("max-ms", FRAME_MILLIS * options.playout().limit())
                .put("data-ms", FRAME_MILLIS * options.dataDelay());
        if (rtp.multiplex() != null) {
            out.putObject("multiplex")
                    .put("port", rtp.multiplex().port())
                    .put("compression", rtp.multiplex().compression());
        }
        if (rtp.osmux() != null) {
            out.putObject("osmux")
                    .put("port", rtp.osmux().port())
                    .put("batch-factor", rtp.osmux().batchFactor());
        }
    }

    private static void speech(ServiceOptions speech, ObjectNode out) {
        IntStream.rangeClosed(0, Amr.HIGHEST_MODE)
                .filter(speech.modeSet()::contains)
                .forEach(out.putArray("amr-mode-set")::add);
        out.put("amr-max-mode", speech.maxMode())
                .put("amr-bad-frames", speech.badFramesDownlink())
                .put("amr-homing-frames", speech.homingFrames())
                .put("idle-frames", speech.idleSpeechFrames());
        IntStream.rangeClosed(0, AmrWb.HIGHEST_CARRIED)
                .filter(speech.modeSet(Codec.AMR_WB)::contains)
                .forEach(out.putArray("amr-wb-mode-set")::add);
    }

    private static void tunnel(TunnelConfig tunnel, ObjectNode out) {
        out.put("line", tunnel.line()).put("name", tunnel.name());
        link(tunnel.bts(), tunnel.timeslots(), out);
        tunnel.lapd().forEach(out.putArray("lapd")::add);
        ArrayNode transceivers = out.putArray("trx");
        for (TunnelConfig.Trx trx : tunnel.trx()) {
            transceivers
                    .addObject()
                    .put("tei", trx.tei())
                    .put("timeslot", trx.timeslot())
                    .put("cell", trx.cell());
        }
        out.put("subslot", text(tunnel.bts().subSlot()))
                .put("round-trip-ms", tunnel.roundTripMillis())
                .put("time-alignment", tunnel.timeAlignment());
        LinkConfig bsc = tunnel.bsc();
        if (bsc != null) {
            link(bsc, bsc.timeslots(), out.putObject("bsc")).remove(bsc.type().foreignKeys());
        }
        out.remove(tunnel.bts().type().foreignKeys());
    }

    private static ObjectNode link(LinkConfig link, List<Integer> timeslots, ObjectNode out) {
        out.put("type", link.type().toString());
        timeslots.forEach(out.putArray("timeslots")::add);
        out.put("listen", address(link.listen())).put("peer", address(link.peer()));
        if (link.peer() == null) {
            out.set("allow", subnets(link.allowed()));
        }
        Labels labels = link.labels();
        out.put("label", labels == null ? null : labels.own()).put("peer-label", labels == null ? null : labels.peer());
        // An account's name is OCTOI's only credential.
        return out.put("account", SECRET)
                .put("any-source-port", link.anySourcePort())
                .put("rtp-header", link.rtpHeader())
                .put("payload-type", link.payloadType())
                .put("packet-frames", link.options().packetFrames())
                .put("dscp", link.dscp())
                .put("reorder-ms", link.options().reorderFrames() / E1.FRAMES_PER_MILLI);
    }

    private static void call(Config.FixedCall call, ObjectNode out) {
        MediaSpec media = call.spec().media();
        ArrayNode endpoints = texts(call.spec().endpoints(), Object::toString);
        out.set("endpoint", endpoints.size() == 1 ? endpoints.get(0) : endpoints);
        out.put("listen", address(call.listen()))
                .put("mgw", address(call.spec().mgw()))
                .put("codec", text(media.codec()))
                .put("payload", media.format().toString())
                .put("payload-type", media.payloadType())
                .put("telephone-event", media.eventType());
        call.spec().subcircuits().forEach(out.putArray("subcircuits")::add);
        Redundancy redundancy = media.redundancy();
        out.put("redundancy", redundancy == null ? 1 : redundancy.level())
                .put("redundancy-payload-type", redundancy == null ? null : Integer.valueOf(redundancy.payloadType()));
        speech(media.options(), out);
    }

    private static ArrayNode subnets(List<Subnet> subnets) {
        return texts(subnets, subnet -> NetUtil.toAddressString(subnet.network()) + "/" + subnet.prefix());
    }

    private static <T> ArrayNode texts(List<T> values, Function<T, String> format) {
        ArrayNode array = JsonNodeFactory.instance.arrayNode();
        values.stream().map(format).forEach(array::add);
        return array;
    }

    private static @Nullable String address(@Nullable InetSocketAddress address) {
        return address == null ? null : Addresses.format(address);
    }

    private static @Nullable String text(@Nullable Object value) {
        return Objects.toString(value, null);
    }
}
