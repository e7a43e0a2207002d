package org.traugw.gateway.runtime.history;

import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleConsumer;
import org.traugw.codec.Codec;
import org.traugw.gateway.media.quality.Listening;
import org.traugw.metrics.GatewayMetrics;

/** The MOS of ended calls, by direction, and by codec since each has a clean value of its own. */
public final class MosHistogram {
    /** Each codec's clean value has a bound just below it: 3.60 for HR, 3.74 for FR, 4.29 for EFR. */
    private static final double[] BOUNDS = {1.5, 2, 2.5, 3, 3.25, 3.5, 3.7, 4, 4.2, 4.5};

    private final Map<Codec, DoubleConsumer> uplink = new EnumMap<>(Codec.class);
    private final Map<Codec, DoubleConsumer> downlink = new EnumMap<>(Codec.class);

    public MosHistogram(GatewayMetrics metrics) {
        GatewayMetrics.Histograms series = metrics.histograms(
                "call.mos", "Estimated listening quality of ended calls", BOUNDS, "direction", "codec");
        for (Codec codec : Codec.values()) {
            if (codec.isSpeech()) {
                uplink.put(codec, series.of("uplink", codec.toString()));
                downlink.put(codec, series.of("downlink", codec.toString()));
            }
        }
    }

    public void add(Listening farEnd, Listening mobile) {
        add(uplink, farEnd);
        add(downlink, mobile);
    }

    private static void add(Map<Codec, DoubleConsumer> direction, Listening listening) {
        if (listening.codec() != null) {
            Objects.requireNonNull(direction.get(listening.codec())).accept(listening.mos());
        }
    }
}
