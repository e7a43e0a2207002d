package org.traugw.gateway.runtime;

import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;
import org.traugw.gateway.channel.ChannelMode;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.runtime.handover.Switchboard;
import org.traugw.metrics.GatewayMetrics;

/** Does to the gateway's calls and sub-slots what RSL calls for, and counts and logs how each move comes out. */
final class CallSwitchboard implements Switchboard {
    private static final Logger LOG = LoggerFactory.getLogger(CallSwitchboard.class);

    private final Gateway gateway;
    private final Calls calls;
    private final Consumer<Outcome> outcomes;
    private final Consumer<Ignored> ignored;

    CallSwitchboard(Gateway gateway, Calls calls, GatewayMetrics metrics) {
        this.gateway = gateway;
        this.calls = calls;
        outcomes = metrics.counters("handovers", "Handovers and reassignments of calls", "outcome", Outcome.class);
        ignored = metrics.counters(
                "rsl.ignored.messages", "RSL messages that were read but could not be used", "reason", Ignored.class);
    }

    @Override
    public @Nullable String callAt(Endpoint endpoint) {
        return calls.at(endpoint)
                .filter(call -> !call.isFixed())
                .map(CallInfo::id)
                .orElse(null);
    }

    @Override
    public Set<String> calls() {
        return calls.controlled().keySet();
    }

    @Override
    public Optional<String> move(String call, Endpoint to) {
        try {
            calls.move(call, to);
            return Optional.empty();
        } catch (Refusal e) {
            return Optional.of(String.valueOf(e.getMessage()));
        }
    }

    @Override
    public void strand(String call, String why) {
        calls.strand(call, why);
    }

    @Override
    public void expect(Endpoint endpoint) {
        calls.expect(endpoint);
    }

    @Override
    public void expectNothing(Endpoint endpoint) {
        calls.expectNothing(endpoint);
    }

    @Override
    public void activate(Endpoint endpoint, ChannelMode mode) {
        gateway.activate(endpoint, mode);
    }

    @Override
    public void deactivate(Endpoint endpoint) {
        gateway.deactivate(endpoint);
    }

    @Override
    public void report(Outcome outcome, String sentence) {
        outcomes.accept(outcome);
        Level level = switch (outcome) {
            case FOLLOWED, FAILED -> Level.INFO;
            case NOT_CARRIED, IN_DOUBT, REFUSED -> Level.WARN;
        };
        LOG.atLevel(level).log(sentence);
    }

    @Override
    public void count(Ignored reason) {
        ignored.accept(reason);
    }
}
