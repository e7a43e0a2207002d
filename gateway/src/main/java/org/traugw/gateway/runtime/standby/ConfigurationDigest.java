package org.traugw.gateway.runtime.standby;

import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.config.Config;

/** A number that tells whether two processes carry the same lines and calls. It leaves out secrets, and what only concerns the process. */
final class ConfigurationDigest {
    private final Supplier<Config> source;
    private @Nullable Config last;
    private int digest;

    ConfigurationDigest(Supplier<Config> source) {
        this.source = source;
    }

    @SuppressWarnings("ReferenceEquality") // a reload makes a new one
    synchronized int get() {
        Config config = source.get();
        if (config != last) {
            last = config;
            digest = Arrays.asList(
                            config.tunnels(),
                            config.calls(),
                            config.rtp(),
                            config.speech(),
                            config.mgcp(),
                            config.signalling())
                    .toString()
                    .hashCode();
        }
        return digest;
    }
}
