package org.traugw.gateway.runtime.diagnosis;

import static org.traugw.gateway.runtime.diagnosis.Affected.BOTH;
import static org.traugw.gateway.runtime.diagnosis.Affected.FAR_END;
import static org.traugw.gateway.runtime.diagnosis.Affected.MOBILE;
import static org.traugw.gateway.runtime.diagnosis.CounterWindow.SECONDS;
import static org.traugw.gateway.runtime.diagnosis.CounterWindow.percent;
import static org.traugw.gateway.runtime.diagnosis.Symptom.loss;
import static org.traugw.gateway.runtime.diagnosis.Symptom.silence;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Codec;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.codec.procedure.ModeSet;
import org.traugw.gateway.channel.ChannelMode;
import org.traugw.gateway.media.CallReadings.Total;
import org.traugw.gateway.media.Redundancy;
import org.traugw.gateway.media.mux.MultiplexAgreement;
import org.traugw.gateway.media.osmux.OsmuxIds;
import org.traugw.gateway.media.rtp.RefusedPacket;
import org.traugw.gateway.net.Addresses;
import org.traugw.gateway.wire.MultiplexAnnouncement.Selection;
import org.traugw.metrics.Event;

/**
 * What can be wrong with a call, gravest first. Whoever one fault leaves in silence is not troubled with those below it.
 * Each name is a label of the gauges and the API, and has a row in the troubleshooting page.
 */
enum CallFault implements Fault<CallEvidence> {
    STRANDED {
        @Override
        public @Nullable Symptom find(CallEvidence call) {
            return call.stranded == null ? null : silence(BOTH, "the call has no sub-slot, because " + call.stranded);
        }
    },

    TUNNEL_SILENT {
        @Override
        public @Nullable Symptom find(CallEvidence call) {
            // A fixed call is there whether or not anybody is using it.
            boolean inUse = !call.fixed || call.idle == 0;
            return inUse && call.tunnelDown >= SECONDS ? silence(BOTH, "the tunnel brings nothing from the BTS") : null;
        }

        @Override
        public boolean isLogged() {
            return false; // its line says so, once for all its calls
        }
    },

    SYNC_LOST {
        @Override
        public @Nullable Symptom find(CallEvidence call) {
            return call.unsynchronised >= SECONDS ? silence(BOTH, "the sub-slot has lost TRAU frame sync") : null;
        }
    },

    SUBSLOT_IDLE {
        @Override
        public @Nullable Symptom find(CallEvidence call) {
            return !call.fixed && call.idle >= SET_UP_SECONDS && call.events.always(Event.RTP_RECEIVED)
                    ? silence(BOTH, "the MGW sends RTP, but the BTS sends no TRAU frames on this sub-slot")
                    : null;
        }
    },

    CODEC_MISMATCH {
        @Override
        public @Nullable Symptom find(CallEvidence call) {
            Codec running = call.btsCodec;
            if (running == null
                    || !(call.sends() || call.receives())
                    || call.spec.media().accepts(running, call.channelMode)
                    || !call.events.always(Event.UPLINK_OTHER_CODEC)) {
                return null;
            }
            String other = call.spec.media().codec() == null
                    ? "which cannot be carried as " + call.spec.media().format()
                    : agreed(call) + PayloadGuess.name(call.codec());
            boolean ordered = call.channelMode != null && call.channelMode.codec() == running;
            String who = ordered ? "the BSC has set the channel to " : "the BTS runs ";
            return silence(BOTH, who + PayloadGuess.name(running) + ", " + other);
        }
    },

    DATA_SERVICE {
        @Override
        public @Nullable Symptom find(CallEvidence call) {
            if (!call.sends() || !call.events.always(Event.UPLINK_OTHER_SERVICE)) {
                return null;
            }
            PayloadFormat format = call.spec.media().format();
            String sent = format == PayloadFormat.IUUP ? "transparent data" : "RLP frames or a lower user rate";
            // The M1 bits of transparent data often look like those of an RLP frame.
            return lastingLoss(call, Event.UPLINK_OTHER_SERVICE) < MOST / 2
                    ? null
                    : silence(BOTH, "the BTS sends " + sent + ", and " + agreed(call) + format);
        }
    },

    OSMUX_NO_CIRCUIT {
        @Override
        public @Nullable Symptom find(CallEvidence call) {
            return call.sends() && call.spec.lacksRemoteCircuit() && call.unchanged >= SECONDS
                    ? silence(FAR_END, "no MDCX has named the Osmux circuit of the MGW at " + mgw(call))
                    : null;
        }
    },

    WRONG_SOURCE {
        @Override
        public @Nullable Symptom find(CallEvidence call) {
            return call.receives() && call.withoutRtp >= SECONDS && call.stranger != null && hasStrangers(call)
                    ? silence(
                            MOBILE,
                            protocol(call) + " comes "
                                    + FindingLog.describe(call.stranger, call.spec.mgw(), "rtp.any-source-port"))
                    : null;
        }
    },

    MULTIPLEX_BLOCKED {
        @Override
        public @Nullable Symptom find(CallEvidence call) {
            MultiplexAgreement agreed = call.multiplex;
            if (agreed == null) {
                return null;
            }
            boolean down = call.receives()
                    && agreed.receiving() != Selection.PLAIN
                    && call.withoutRtp >= SECONDS
                    && call.missedByUs >= FRAMES_OF_A_WORD;
            // An MGW that is silent too is gone altogether, and not just that port of it.
            boolean refused = call.events.repeatedly(Event.RTP_SOCKET_ERROR) && call.withoutRtp < SECONDS;
            InetSocketAddress theirs = agreed.theirPort();
            List<String> causes = new ArrayList<>();
            if (down) {
                causes.add("the MGW's multiplexed RTP does not reach our port " + agreed.port());
            }
            boolean up = call.sends() && (refused || call.missedByMgw >= FRAMES_OF_A_WORD);
            if (up && theirs != null) {
                causes.add("our multiplexed RTP does not reach the MGW's port " + Addresses.format(theirs));
            }
            return causes.isEmpty()
                    ? null
                    : silence(Affected.of(down, up && theirs != null), String.join(", and ", causes));
        }
    },

    MGW_UNREACHABLE {
        @Override
        public @Nullable Symptom find(CallEvidence call) {
            // A host may answer only one packet a second with ICMP, so a few errors are enough if it is silent too.
            int failed = percent(call.events.sum(Event.RTP_SOCKET_ERROR), call.events.sum(Event.RTP_SENT));
            boolean telling = call.withoutRtp >= SECONDS || failed >= MOST / 2;
            if (!call.sends() || !call.events.repeatedly(Event.RTP_SOCKET_ERROR) || !telling) {
                return null;
            }
            boolean nothingComes = call.receives() && call.withoutRtp >= SECONDS && !hasStrangers(call);
            return silence(
                    Affected.of(nothingComes, true), "the MGW's port " + mgw(call) + " is closed or cannot be reached");
        }
    },

    IUUP_NOT_INITIALISED {
        @Override
        public @Nullable Symptom find(CallEvidence call) {
            return call.sends()
                            && call.events.always(Event.UPLINK_NO_RFCI)
                            && call.events.sum(Event.RTP_SENT) < call.events.sum(Event.UPLINK_NO_RFCI)
                            && !(call.withoutRtp > 0 && call.farEndMayBeQuiet())
                    ? silence(
                            Affected.of(call.withoutRtp >= SECONDS, true),
                            "Iu UP has not been initialised for the frames that the BTS sends")
                    : null;
        }
    },

    PAYLOAD_TYPE {
        @Override
        public @Nullable Symptom find(CallEvidence call) {
            RefusedPacket.Sample packet = mostlyRefused(call, Event.RTP_PAYLOAD_TYPE);
            if (packet == null) {
                return null;
            }
            String content = PayloadGuess.content(packet, call.codec())
                    .map(name -> " (" + name + ")")
                    .orElse("");
            return loss(
                    MOBILE,
                    call.percentOfReceived(Event.RTP_PAYLOAD_TYPE),
                    "RTP comes with payload type " + packet.payloadType() + content + ", " + agreed(call)
                            + call.spec.media().announcedType(call.codec()));
        }
    },

    PAYLOAD_FORMAT {
        @Override
        public @Nullable Symptom find(CallEvidence call) {
            RefusedPacket.Sample packet = mostlyRefused(call, Event.RTP_BAD_PAYLOAD);
            if (packet == null) {
                return null;
            }
            PayloadGuess wanted =
                    new PayloadGuess(call.codec(), call.spec.media().format());
            String cause = PayloadGuess.of(packet, call.codec())
                    .filter(came -> !came.toString().equals(wanted.toString()))
                    // Iu UP's own frames are refused until it is initialised, and may pass for these.
                    .filter(came -> !wanted.format().isIuUp() || came.format() != PayloadFormat.TW_TS_006)
                    .map(came -> came.codec() == wanted.codec()
                            ? "payloads are " + came.formatName() + ", " + agreed(call) + wanted.formatName()
                            : "payloads are " + came + ", " + agreed(call) + wanted)
                    .or(() -> PayloadGuess.redundantData(packet)
                            .map(came -> "payloads are " + came + ", " + agreed(call)
                                    + call.spec.media().announcedType(call.codec())))
                    .orElse("payloads of " + packet.length() + " octets cannot be read as " + wanted);
            return loss(MOBILE, call.percentOfReceived(Event.RTP_BAD_PAYLOAD), cause);
        }
    },

    BAD_REDUNDANCY {
        @Override
        public @Nullable Symptom find(CallEvidence call) {
            RefusedPacket.Sample packet = mostlyRefused(call, Event.RTP_BAD_REDUNDANCY);
            return packet == null
                    ? null
                    : loss(
                            MOBILE,
                            call.percentOfReceived(Event.RTP_BAD_REDUNDANCY),
                            "payloads of type " + packet.payloadType() + " have no sound redundancy header");
        }
    },

    BAD_FRAMES {
        @Override
        public @Nullable Symptom find(CallEvidence call) {
            // The other codecs have bad frames in every pause.
            int percent = call.percentOfReceived(Event.DOWNLINK_BAD_FRAME);
            boolean multirate = call.btsCodec != null && call.btsCodec.isMultirate();
            boolean telling = multirate || call.spec.media().format().isSupportMode();
            if (!telling || !call.events.always(Event.DOWNLINK_BAD_FRAME) || percent < MOST) {
                return null;
            }
            // At 4.75 kbit/s both formats have the same length, and the one's padding is the other's Q bit.
            boolean mayBeAligned = call.spec.media().format() == PayloadFormat.STANDARD;
            return loss(
                    MOBILE,
                    percent,
                    "the MGW's frames are marked as bad"
                            + (mayBeAligned
                                    ? ", or are octet-aligned where " + agreed(call) + "bandwidth-efficient"
                                    : ""));
        }
    },

    MODE_SET {
        @Override
        public @Nullable Symptom find(CallEvidence call) {
            ChannelMode mode = call.channelMode;
            String codec = PayloadGuess.name(call.multirateCodec());
            if (mode != null && call.withoutCommonMode >= SECONDS && (call.sends() || call.receives())) {
                return silence(
                        BOTH,
                        "the BSC has given the channel the " + codec + " modes " + new ModeSet(mode.modeSet())
                                + ", and the call allows only " + call.modeSet());
            }
            int down = call.receives() ? lastingLoss(call, Event.DOWNLINK_MODE_SET) : 0;
            int up = call.sends() ? lastingLoss(call, Event.UPLINK_MODE_SET) : 0;
            if (down + up == 0) {
                return null;
            }
            String who = up == 0 ? "the MGW sends" : down == 0 ? "the BTS sends" : "the BTS and the MGW send";
            String reason = call.btsCodec == Codec.AMR_WB && call.modeSet().equals(ModeSet.WIDEBAND)
                    ? ": those above 12.65 kbit/s do not fit a sub-slot of 16 kbit/s"
                    : "";
            return lossEachWay(down, up, who + " " + codec + " modes outside the set " + call.modeSet() + reason);
        }
    },

    NO_RTP {
        @Override
        public @Nullable Symptom find(CallEvidence call) {
            // While nothing is said to the far end, as when it is put on hold, nobody is waiting for its answer.
            return call.sends()
                            && call.receives()
                            && call.tunnelIsUp
                            && call.withoutRtp >= SECONDS
                            && call.unansweredByMgw >= FRAMES_OF_A_WORD
                            && !call.farEndMayBeQuiet()
                    ? silence(MOBILE, "no " + protocol(call) + " comes from the MGW at " + mgw(call) + circuits(call))
                    : null;
        }
    },

    NO_RADIO {
        @Override
        public @Nullable Symptom find(CallEvidence call) {
            return call.sends()
                            && call.unansweredByMobile >= FRAMES_OF_A_WORD
                            && call.withoutRadio >= (call.mobileWasHeard ? SECONDS : SET_UP_SECONDS)
                    ? silence(FAR_END, "the BTS receives nothing from the mobile")
                    : null;
        }
    },

    SUBSTREAM_STOPPED {
        @Override
        public @Nullable Symptom find(CallEvidence call) {
            return call.withStopped >= SET_UP_SECONDS && (call.sends() || call.receives())
                    ? loss(
                            BOTH,
                            100 / call.spec.endpoints().size(),
                            "the BTS sends no TRAU frames on " + call.stopped + ", one of the call's sub-slots")
                    : null;
        }
    },

    TUNNEL_LOSS {
        @Override
        public @Nullable Symptom find(CallEvidence call) {
            int percent = call.isSteady() ? lastingLoss(call, Event.ERROR_TUNNEL_LOSS) : 0;
            return percent > 0 ? loss(FAR_END, percent, percent + "% of the frames are lost in the tunnel") : null;
        }

        @Override
        public boolean isLogged() {
            return false; // as for a silent tunnel
        }
    },

    FRAME_ERRORS {
        @Override
        public @Nullable Symptom find(CallEvidence call) {
            CounterWindow<Event> events = call.events;
            int percent = percentOfFrames(
                    events.sum(Event.ERROR_SYNC) + events.sum(Event.ERROR_CRC) + events.sum(Event.ERROR_CONTROL));
            boolean lasting = events.repeatedly(Event.ERROR_SYNC)
                    || events.repeatedly(Event.ERROR_CRC)
                    || events.repeatedly(Event.ERROR_CONTROL);
            return call.isSteady() && lasting && percent >= AUDIBLE
                    ? loss(FAR_END, percent, percent + "% of the frames come damaged from the E1")
                    : null;
        }
    },

    BAD_RADIO {
        @Override
        public @Nullable Symptom find(CallEvidence call) {
            // When the tunnel loses the SID that opens a pause, the pause itself looks like a loss on the radio link.
            int bad = Math.max(0, call.totals.sum(Total.RADIO_CONCEALED) - call.events.sum(Event.ERROR_TUNNEL_LOSS));
            int percent = percent(bad, bad + call.events.sum(Event.RADIO_GOOD) + call.events.sum(Event.RADIO_DEGRADED));
            // Signalling steals a few frames from every call, and a radio link loses some at the best of times.
            return call.isSteady()
                            && call.totals.always(Total.RADIO_CONCEALED)
                            && bad >= 3 * CallEvidence.FEWEST_LOST
                            && percent >= 2 * AUDIBLE
                    ? loss(FAR_END, percent, "the radio link is bad, and loses " + percent + "% of the mobile's speech")
                    : null;
        }
    },

    JITTER {
        @Override
        public @Nullable Symptom find(CallEvidence call) {
            if (!call.receives() || !call.isSteady()) {
                return null;
            }
            int late = lastingLoss(call, Event.DOWNLINK_LATE);
            if (call.jittery < 2 && late == 0) {
                return null;
            }
            String cause = "RTP from the MGW has " + Math.round(call.jitterMillis) + " ms of jitter";
            return late > 0
                    ? loss(MOBILE, late, cause + ", and " + late + "% of the frames come too late")
                    : new Symptom(MOBILE, 0, "mobile hears the far end late: " + cause);
        }
    },

    RTP_LOSS {
        @Override
        public @Nullable Symptom find(CallEvidence call) {
            int lost = call.totals.sum(Total.LOST);
            int percent = percent(lost, lost + call.events.sum(Event.RTP_RECEIVED));
            // Under heavy jitter some packets are always missing, only to come a moment later.
            int enough = (call.jittery > 0 ? 3 : 1) * CallEvidence.FEWEST_LOST;
            String despite = call.spec.media().redundancy() == null ? "" : ", beyond what redundancy recovers";
            return call.receives() && call.totals.repeatedly(Total.LOST) && lost >= enough && percent >= AUDIBLE
                    ? loss(MOBILE, percent, percent + "% of the RTP from the MGW is lost" + despite)
                    : null;
        }
    },

    REMOTE_RTP_LOSS {
        @Override
        public @Nullable Symptom find(CallEvidence call) {
            int percent = call.remoteLossPercent;
            // A block is lost only with every packet that carries it. The reports do not tell of bursts.
            Redundancy redundancy = call.spec.media().redundancy();
            int missing = redundancy == null ? percent : (int) (100 * Math.pow(percent / 100.0, redundancy.level()));
            return call.sends() && missing >= AUDIBLE
                    ? loss(FAR_END, missing, "the MGW reports " + percent + "% of our RTP as lost")
                    : null;
        }
    },

    TRANSCODER_OVERLOAD {
        @Override
        public @Nullable Symptom find(CallEvidence call) {
            return lossEachWay(
                    lastingLoss(call, Event.DOWNLINK_TRANSCODER),
                    lastingLoss(call, Event.UPLINK_TRANSCODER),
                    "the transcoding threads cannot keep up");
        }
    };

    /** From this share of lost frames on, in percent, listeners complain. */
    private static final int AUDIBLE = 5;

    private static final int MOST = 50;

    /** Silence on one side is a fault only once the other has said this much. Before and after a conversation both are silent. */
    private static final int FRAMES_OF_A_WORD = 25;

    /** So long a mobile may take to reach its channel, or to leave it. */
    private static final int SET_UP_SECONDS = 10;

    /** Returns the share of frames that an event has cost, or 0 unless that was audible and more than one mishap. */
    private static int lastingLoss(CallEvidence call, Event event) {
        int percent = percentOfFrames(call.events.sum(event));
        return call.events.repeatedly(event) && percent >= AUDIBLE ? percent : 0;
    }

    /** Returns null if neither direction loses anything. */
    private static @Nullable Symptom lossEachWay(int down, int up, String cause) {
        int percent = down > 0 && up > 0 ? Math.min(down, up) : down + up;
        return percent == 0 ? null : loss(Affected.of(down > 0, up > 0), percent, cause);
    }

    private static int percentOfFrames(int frames) {
        return percent(frames, (long) RecentSeconds.FRAMES * SECONDS);
    }

    /** Even in a pause a stream has two packets a second. RTCP is counted with them, but comes more rarely. */
    private static boolean hasStrangers(CallEvidence call) {
        return call.events.always(Event.RTP_UNKNOWN_SOURCE);
    }

    /** Returns a sample of the MGW's packets if most of them are refused for one reason. */
    private static RefusedPacket.@Nullable Sample mostlyRefused(CallEvidence call, Event reason) {
        RefusedPacket.Sample packet = call.refused;
        boolean most = call.receives() && call.events.always(reason) && call.percentOfReceived(reason) >= MOST;
        return most && packet != null && PayloadGuess.mayBeSpeech(packet) ? packet : null;
    }

    private static String protocol(CallEvidence call) {
        return call.spec.osmux() == null ? "RTP" : "Osmux";
    }

    /** An osmo-mgw before 1.11 sends with its own id, whatever it is told. */
    private static String circuits(CallEvidence call) {
        OsmuxIds ids = call.spec.osmux();
        if (ids == null) {
            return "";
        }
        Integer remote = ids.remoteCircuit();
        return " for circuit " + ids.circuit()
                + (remote == null || remote == ids.circuit() ? "" : "; it may be sending with its own id, " + remote);
    }

    private static String agreed(CallEvidence call) {
        return call.fixed ? "the configuration says " : "the SDP says ";
    }

    private static String mgw(CallEvidence call) {
        return Addresses.format(Objects.requireNonNull(call.spec.mgw()));
    }
}
