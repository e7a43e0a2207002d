package org.traugw.gateway.runtime.diagnosis;

import static org.traugw.gateway.runtime.diagnosis.Affected.BOTH;
import static org.traugw.gateway.runtime.diagnosis.Affected.FAR_END;
import static org.traugw.gateway.runtime.diagnosis.Affected.MOBILE;
import static org.traugw.gateway.runtime.diagnosis.CounterWindow.SECONDS;

import java.net.InetSocketAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.abis.signalling.LapdLine;
import org.traugw.gateway.abis.tunnel.Tunnel;
import org.traugw.gateway.config.TunnelType;
import org.traugw.gateway.net.Addresses;
import org.traugw.metrics.Event;

/**
 * What can be wrong with a line, gravest first. A line may have several tunnels, so no fault hides another. Each name is a
 * label of the gauges and the API, and has a row in the troubleshooting page.
 */
enum LineFault implements Fault<LineEvidence> {
    TUNNEL_WRONG_SOURCE {
        @Override
        public @Nullable Symptom find(LineEvidence line) {
            for (WatchedTunnel tunnel : line.down) {
                InetSocketAddress stranger = stranger(line, tunnel);
                if (stranger != null) {
                    return outage(tunnel, "gets its packets " + tunnel.describe(stranger));
                }
            }
            return null;
        }
    },

    TUNNEL_FORMAT {
        @Override
        public @Nullable Symptom find(LineEvidence line) {
            if (line.down.isEmpty() || !getsUnreadablePackets(line)) {
                return null;
            }
            WatchedTunnel tunnel = line.down.get(0);
            return outage(tunnel, "gets packets that are not " + tunnel.config().type() + " as it is configured");
        }
    },

    TUNNEL_SILENT {
        @Override
        public @Nullable Symptom find(LineEvidence line) {
            if (line.down.isEmpty() || getsUnreadablePackets(line)) {
                return null;
            }
            // A stream of whole frames has nothing to send between calls.
            List<WatchedTunnel> silent = line.down.stream()
                    .filter(tunnel -> tunnel.config().type() != TunnelType.TRAU_RTP && stranger(line, tunnel) == null)
                    .toList();
            if (silent.isEmpty()) {
                return null;
            }
            String others = silent.size() == 1 ? "" : ", like " + (silent.size() - 1) + " more of the line's tunnels";
            return outage(silent.get(0), silence(silent.get(0)) + others);
        }

        private String silence(WatchedTunnel tunnel) {
            InetSocketAddress peer = tunnel.config().source();
            if (peer == null) {
                return tunnel.state() == Tunnel.State.WAITING ? "waits for its site to log in" : "has fallen silent";
            }
            return "gets nothing from " + Addresses.format(peer);
        }
    },

    E1_DOWN {
        @Override
        public @Nullable Symptom find(LineEvidence line) {
            if (line.events.always(Event.TUNNEL_CIRCUIT_FAULT)) {
                return symptom(BOTH, "calls have no audio: the site reports that its E1 is down");
            }
            return line.events.always(Event.E1_AIS)
                    ? symptom(BOTH, "calls have no audio: the site's E1 is all ones, the alarm signal AIS")
                    : null;
        }
    },

    E1_UNFRAMED {
        @Override
        public @Nullable Symptom find(LineEvidence line) {
            if (line.events.always(Event.E1_AMBIGUOUS)) {
                return symptom(
                        BOTH, "calls have no audio: a timeslot imitates timeslot 0, and no CRC-4 tells them apart");
            }
            return line.events.always(Event.E1_UNFRAMED)
                    ? symptom(BOTH, "calls have no audio: the SAToP packets hold no framed E1")
                    : null;
        }
    },

    SIGNALLING_DOWN {
        @Override
        public @Nullable Symptom find(LineEvidence line) {
            if (line.secondsWithoutSignalling <= SECONDS) {
                return null;
            }
            String cause = line.signalling == LapdLine.State.NO_LINK
                    ? "no bsc-link serves the line"
                    : "osmo-bsc is not connected to the line's bsc-link";
            return symptom(BOTH, "no call can be made: " + cause);
        }
    },

    TUNNEL_REMOTE_LOSS {
        @Override
        public @Nullable Symptom find(LineEvidence line) {
            return line.events.always(Event.TUNNEL_REMOTE_LOSS)
                    ? symptom(MOBILE, "mobiles hear gaps or nothing: the site reports that our packets do not reach it")
                    : null;
        }
    },

    E1_REMOTE_ALARM {
        @Override
        public @Nullable Symptom find(LineEvidence line) {
            return line.events.always(Event.E1_REMOTE_ALARM)
                    ? symptom(MOBILE, "mobiles hear nothing: the BTS reports that our E1 is lost or unframed")
                    : null;
        }
    },

    E1_SLIPS {
        @Override
        public @Nullable Symptom find(LineEvidence line) {
            return line.events.repeatedly(Event.E1_ALIGNMENT_LOST)
                    ? symptom(FAR_END, "far ends hear gaps: the E1 loses its frame alignment again and again")
                    : null;
        }
    },

    E1_BIT_ERRORS {
        @Override
        public @Nullable Symptom find(LineEvidence line) {
            if (areMany(line, Event.E1_CRC_ERROR)) {
                return symptom(FAR_END, "far ends hear damaged speech: the E1 from the BTS has CRC-4 errors");
            }
            return areMany(line, Event.E1_REMOTE_CRC_ERROR)
                    ? symptom(MOBILE, "mobiles hear damaged speech: the BTS reports CRC-4 errors in our E1")
                    : null;
        }

        /** A line has a thousand CRCs a second, so this is 1% of them. */
        private boolean areMany(LineEvidence line, Event errors) {
            return line.events.always(errors) && line.events.sum(errors) >= 10 * SECONDS;
        }
    },

    TUNNEL_LOSS {
        @Override
        public @Nullable Symptom find(LineEvidence line) {
            int gaps = line.events.sum(Event.TUNNEL_GAP);
            int percent = CounterWindow.percent(gaps, gaps + line.events.sum(Event.TUNNEL_UPLINK));
            if (line.events.repeatedly(Event.TUNNEL_GAP) && gaps >= 5 && percent >= 1) {
                String fate = fate(line, gaps);
                return symptom(
                        FAR_END, "far ends hear gaps: at least " + percent + "% of the tunnel's packets " + fate);
            }
            return line.events.always(Event.TUNNEL_SILENT)
                    ? symptom(FAR_END, "far ends hear gaps: the tunnel falls silent again and again")
                    : null;
        }

        private String fate(LineEvidence line, int gaps) {
            if (2 * line.events.sum(Event.TUNNEL_WRONG_SIZE) >= gaps) {
                return "have the wrong size";
            }
            return 2 * line.events.sum(Event.TUNNEL_LATE) >= gaps
                    ? "are overtaken by more than reorder-ms"
                    : "are lost";
        }
    };

    private static boolean getsUnreadablePackets(LineEvidence line) {
        return line.events.always(Event.TUNNEL_MALFORMED) || line.events.always(Event.TUNNEL_WRONG_SIZE);
    }

    /** Returns who keeps sending to a tunnel in its peer's place, if anybody does. */
    private static @Nullable InetSocketAddress stranger(LineEvidence line, WatchedTunnel tunnel) {
        return line.events.always(Event.TUNNEL_UNKNOWN_SOURCE) ? tunnel.link().stranger() : null;
    }

    private static Symptom outage(WatchedTunnel tunnel, String cause) {
        String effect = tunnel.towardBts() ? "calls have no audio: " : "no call can be made: ";
        return symptom(BOTH, effect + tunnel.name() + " " + cause);
    }

    private static Symptom symptom(Affected affected, String text) {
        return new Symptom(affected, 0, text);
    }
}
