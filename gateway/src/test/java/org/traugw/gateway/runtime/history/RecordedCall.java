package org.traugw.gateway.runtime.history;

import java.util.List;
import java.util.function.IntFunction;
import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.frame.SubSlot;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.media.CallSpec;
import org.traugw.gateway.media.ConnectionMode;
import org.traugw.gateway.media.MediaSpec;
import org.traugw.gateway.media.PayloadTypes;
import org.traugw.gateway.runtime.CallId;
import org.traugw.gateway.runtime.CallInfo;
import org.traugw.gateway.runtime.EndReason;
import org.traugw.gateway.testing.Frames;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.testing.SimulatedBts;
import org.traugw.gateway.testing.SimulatedNetwork;
import org.traugw.gateway.tools.sim.Ccu;
import org.traugw.gateway.tools.sim.FreePorts;
import org.traugw.gateway.tools.sim.Party;

/** A call of the rig whose two ends say what a test tells them to, by the number of the frame. */
final class RecordedCall implements AutoCloseable {
    /** The first of the range. */
    static final int PORT = 16000;

    private static final Endpoint ENDPOINT = new Endpoint(1, 2, new SubSlot(Rate.KBIT_16, 0));

    final Rig rig;
    final SimulatedNetwork network;

    /** Null for a frame that the BTS did not receive. */
    IntFunction<TrafficFrame> phone;

    /** The payload in hex, or null to send nothing and use up no sequence number. */
    IntFunction<String> mgw;

    int payloadType;
    int mgwPort = Rig.MGW;

    private final CallInfo info;
    private int spoken;
    private int sent;
    private int time;

    RecordedCall(Codec codec) {
        this(codec, PayloadFormat.STANDARD);
    }

    RecordedCall(Codec codec, PayloadFormat format) {
        rig = new Rig(Rig.CLEARMODE);
        MediaSpec media =
                new MediaSpec(codec, format, null, rig.gateway.config().speech());
        CallSpec spec = new CallSpec(List.of(ENDPOINT), media, FreePorts.at(Rig.MGW), ConnectionMode.SENDRECV);
        info = rig.gateway.calls().create(spec, CallInfo.Origin.API, CallId.NONE, false);
        network = rig.network;
        phone = number -> Frames.speech(codec, number);
        mgw = number -> Frames.payload(Frames.speech(codec, number));
        payloadType = PayloadTypes.of(codec, format);
        Ccu ccu = new Ccu(ENDPOINT.subSlot(), 77, new Party() {
            @Override
            public void speak(TrafficFrame frame) {
                TrafficFrame said = phone.apply(spoken++);
                frame.copyFrom(said == null ? Frames.speech(codec, spoken) : said);
                if (said == null) {
                    frame.setFrameClass(FrameClass.SPEECH_BAD);
                }
            }

            @Override
            public void hear(TrafficFrame frame) {}
        });
        new SimulatedBts(network, 0).timeslot.activate(ccu);
        network.listen(Rig.MGW);
        network.every(20 * SimulatedNetwork.MILLI, this::send);
    }

    private void send() {
        String payload = mgw.apply(time);
        if (payload != null) {
            network.inject(new Rtp(false, payloadType, sent++, 160 * time, 0x5eed, payload).bytes(), mgwPort, PORT);
        }
        time++;
    }

    void setMode(ConnectionMode mode) {
        rig.gateway.calls().modify(info.id(), info.spec().with(info.spec().media(), mode));
    }

    /** Has the datagrams for a port meet a fate for a while. */
    void disturb(int port, SimulatedNetwork.Path path, long millis) {
        network.toward(port, path);
        network.run(millis);
        network.toward(port, SimulatedNetwork.Path.delayed(0));
    }

    CallRecord end() {
        return end(rig);
    }

    static CallRecord end(Rig rig) {
        rig.gateway.calls().endAll(call -> true, EndReason.RELEASED);
        return rig.gateway
                .history()
                .search(new HistoryQuery(List.of(), null, null, null, null, false, 1))
                .get(0);
    }

    @Override
    public void close() {
        rig.close();
    }
}
