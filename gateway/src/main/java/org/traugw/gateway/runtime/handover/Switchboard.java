package org.traugw.gateway.runtime.handover;

import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.channel.ChannelMode;
import org.traugw.gateway.channel.Endpoint;

/** What {@link RadioChannels} acts on. Calls are known by their ids, and the fixed calls of the configuration not at all. */
public interface Switchboard {
    /** How a call's assignment or handover has come out. */
    enum Outcome {
        FOLLOWED,
        /** The mobile did not reach the new channel. */
        FAILED,
        NOT_CARRIED,
        IN_DOUBT,
        /** The new channel is known, but the call cannot be put on it. */
        REFUSED
    }

    /** Why an event was of no use. */
    enum Ignored {
        /** It answers or completes nothing. */
        OUT_OF_ORDER,
        UNKNOWN_TRX,
        /** The events came faster than they were taken. */
        OVERFLOW
    }

    @Nullable
    String callAt(Endpoint endpoint);

    Set<String> calls();

    /** Moves a call. If it cannot, it strands the call and returns why. */
    Optional<String> move(String call, Endpoint to);

    /** Takes a call off its sub-slot, which will be another caller's. */
    void strand(String call, String why);

    /** Hears that the BSC is about to set up a call for the mobile on a sub-slot. */
    void expect(Endpoint endpoint);

    void expectNothing(Endpoint endpoint);

    void activate(Endpoint endpoint, ChannelMode mode);

    void deactivate(Endpoint endpoint);

    /** Hears of each move once. The sentence is for the log. */
    void report(Outcome outcome, String sentence);

    void count(Ignored reason);
}
