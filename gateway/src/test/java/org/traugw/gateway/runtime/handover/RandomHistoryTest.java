package org.traugw.gateway.runtime.handover;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.gateway.testing.RslText.AMR;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.traugw.gateway.runtime.CallInfo;
import org.traugw.gateway.runtime.Calls;
import org.traugw.gateway.testing.Mgcp;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.RslText.Channel;
import org.traugw.gateway.testing.RslText.Message;

/**
 * Mobiles call, move, fail and hang up at random, a message at a time, on few channels. After every message, no call may be on
 * a sub-slot where another mobile is.
 */
class RandomHistoryTest {
    private static final int HISTORIES = 6;
    private static final int STEPS = 3500;
    private static final int MOBILES = 6;

    enum Trouble {
        /** Then a call that is where its mobile is must also stay with it, within the gateway's cells. */
        NONE,
        /** Two cells with the same frequency are configured as one, and all handovers have the same reference. */
        LOOK_ALIKES,
        /**
         * A fifth of the messages vanish with no gap in the numbering, and DLCXs too. A sub-slot loses at most two in
         * a row: a release, its acknowledgement and the next activation are all that tell of a change of mobile.
         */
        LOSSES
    }

    @ParameterizedTest
    @EnumSource(Trouble.class)
    void speechNeverReachesTheWrongCaller(Trouble trouble) {
        long followed = 0;
        long inDoubt = 0;
        for (int seed = 0; seed < HISTORIES; seed++) {
            try (ScriptedBsc bsc = new ScriptedBsc(trouble == Trouble.LOOK_ALIKES ? "a" : "b")) {
                new History(bsc, trouble, seed).run();
                followed += bsc.outcomes("followed");
                inDoubt += bsc.outcomes("in_doubt");
            }
        }
        assertThat(followed).isGreaterThan(10L * HISTORIES);
        assertThat(inDoubt > 0).isEqualTo(trouble != Trouble.NONE);
    }

    private static final class Mobile {
        final Deque<Runnable> steps = new ArrayDeque<>();
        Channel channel;
        String call;
        boolean together;
    }

    private static final class History {
        private final ScriptedBsc bsc;
        private final Calls calls;
        private final Trouble trouble;
        private final int seed;
        private final Random random;
        private final List<Mobile> mobiles =
                Stream.generate(Mobile::new).limit(MOBILES).toList();
        private final List<Channel> channels = new ArrayList<>();
        private final Set<Channel> taken = new HashSet<>();
        private final Map<Channel, Integer> lostInARow = new HashMap<>();
        private final Deque<String> lately = new ArrayDeque<>();
        private int reference;

        History(ScriptedBsc bsc, Trouble trouble, int seed) {
            this.bsc = bsc;
            this.trouble = trouble;
            this.seed = seed;
            calls = bsc.rig.gateway.calls();
            random = new Random(seed);
            for (int number : new int[] {0x09, 0x11, 0x19, 0x0a, 0x12, 0x1a, 0x20, 0x28}) {
                channels.add(new Channel(1, 1, number, 0x4014));
                channels.add(new Channel(1, 2, number, 0xf045));
                channels.add(new Channel(2, 1, number, 0x4014));
            }
            channels.add(new Channel(ScriptedBsc.ELSEWHERE, 1, 0x09, 0x4020));
            channels.add(new Channel(ScriptedBsc.ELSEWHERE, 1, 0x11, 0x4020));
        }

        void run() {
            for (int step = 0; step < STEPS; step++) {
                Mobile mobile = mobiles.get(random.nextInt(MOBILES));
                if (mobile.steps.isEmpty()) {
                    plan(mobile);
                } else {
                    mobile.steps.remove().run();
                    bsc.rig.network.run(random.nextInt(40));
                    check();
                }
            }
        }

        private void plan(Mobile mobile) {
            Channel from = mobile.channel;
            boolean handover = from != null && isTraffic(from) && random.nextBoolean();
            List<Channel> free = channels.stream()
                    .filter(to -> taken.stream().noneMatch(other -> clash(to, other)))
                    .filter(to -> from == null || (isTraffic(to) && (handover || to.line() == from.line())))
                    .toList();
            if (from != null && (free.isEmpty() || random.nextInt(5) == 0)) {
                hangUp(mobile);
            } else if (!free.isEmpty()) {
                Channel to = free.get(random.nextInt(free.size()));
                taken.add(to);
                if (from == null) {
                    access(mobile, to);
                } else {
                    move(mobile, from, to, handover);
                }
            }
        }

        private void access(Mobile mobile, Channel to) {
            then(mobile, to, to.immediateActivation(), to.ack());
            mobile.steps.add(() -> mobile.channel = to);
            if (isTraffic(to)) {
                then(mobile, to, to.modeModify(AMR));
                mobile.steps.add(() -> {
                    say(to, to.modeModifyAck());
                    connect(mobile);
                });
            }
        }

        private void move(Mobile mobile, Channel from, Channel to, boolean handover) {
            reference = trouble == Trouble.LOOK_ALIKES ? 1 : (reference + 1) % 256;
            then(mobile, to, handover ? to.handoverActivation(AMR, reference) : to.assignmentActivation(AMR));
            int fate = random.nextInt(10);
            if (fate == 0) {
                then(mobile, to, to.nack());
                mobile.steps.add(() -> taken.remove(to));
                return;
            }
            then(mobile, to, to.ack());
            then(mobile, from, handover ? from.handoverCommand(to, reference) : from.assignmentCommand(to));
            if (fate == 1) {
                then(mobile, from, from.failure(handover));
            }
            if (fate > 2) {
                mobile.steps.add(() -> {
                    mobile.channel = to;
                    mobile.together &= to.line() != ScriptedBsc.ELSEWHERE;
                    say(to, to.complete(handover));
                    if (!isTraffic(from)) {
                        connect(mobile);
                    }
                });
            }
            release(mobile, fate > 2 ? from : to);
        }

        private void connect(Mobile mobile) {
            if (mobile.channel.line() != ScriptedBsc.ELSEWHERE) {
                String reply = bsc.crcx(mobile.channel, Rig.MGW);
                mobile.call = reply.startsWith("200") ? Mgcp.id(reply) : null;
                note("call " + mobile.call + " for " + mobile.channel);
            }
        }

        private void hangUp(Mobile mobile) {
            Channel channel = mobile.channel;
            mobile.steps.add(() -> {
                mobile.channel = null;
                mobile.together = false;
                if (trouble != Trouble.LOSSES || random.nextInt(5) > 0) {
                    disconnect(mobile);
                }
            });
            release(mobile, channel);
            mobile.steps.add(() -> mobile.call = null);
        }

        private void disconnect(Mobile mobile) {
            if (calls.controlled().containsKey(mobile.call)) {
                calls.release(mobile.call);
            }
            mobile.call = null;
        }

        private void release(Mobile mobile, Channel channel) {
            then(mobile, channel, channel.deactivateSacch(), channel.release(), channel.releaseAck());
            mobile.steps.add(() -> taken.remove(channel));
        }

        private void then(Mobile mobile, Channel channel, Message... messages) {
            for (Message message : messages) {
                mobile.steps.add(() -> say(channel, message));
            }
        }

        private void say(Channel channel, Message message) {
            List<Channel> halves = channels.stream()
                    .filter(other -> other.isHalfRate() && clash(channel, other))
                    .toList();
            boolean lost = trouble == Trouble.LOSSES
                    && random.nextInt(5) == 0
                    && halves.stream().allMatch(half -> lostInARow.getOrDefault(half, 0) < 2);
            halves.forEach(half -> lostInARow.put(half, lost ? lostInARow.getOrDefault(half, 0) + 1 : 0));
            note("%sline %d, TEI %d: %.26s"
                    .formatted(lost ? "lost on " : "", channel.line(), channel.tei(), message.hex()));
            if (!lost) {
                bsc.say(channel, message);
            }
        }

        private void note(String event) {
            lately.addFirst(event);
            if (lately.size() > 60) {
                lately.removeLast();
            }
        }

        private void check() {
            for (Mobile mobile : mobiles) {
                if (mobile.channel != null && isTraffic(mobile.channel)) {
                    String there = calls.at(ScriptedBsc.endpoint(mobile.channel))
                            .map(CallInfo::id)
                            .orElse(null);
                    boolean wrong = there != null && !there.equals(mobile.call);
                    boolean lost = trouble == Trouble.NONE && there == null && mobile.together;
                    mobile.together = there != null;
                    assertThat(wrong || lost)
                            .withFailMessage(() -> "seed %d: %s has call %s, not %s; the latest first:%n%s"
                                    .formatted(seed, mobile.channel, there, mobile.call, String.join("\n", lately)))
                            .isFalse();
                }
            }
        }

        private static boolean isTraffic(Channel channel) {
            return channel.number() < 0x20;
        }

        private static List<Integer> timeslot(Channel channel) {
            return List.of(channel.line(), channel.tei(), channel.number() % 8);
        }

        private static boolean clash(Channel one, Channel other) {
            return one.equals(other)
                    || (timeslot(one).equals(timeslot(other)) && one.isHalfRate() != other.isHalfRate());
        }
    }
}
