package org.traugw.codec.payload;

import java.nio.ByteBuffer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Amr;
import org.traugw.codec.Codec;
import org.traugw.codec.procedure.ModeSet;

/**
 * One end of an Iu UP or Nb UP connection in support mode (TS 25.415, TS 29.415): initialisation in either role, and rate
 * control for AMR's mode requests. Whichever role it has, the peer's initialisation replaces what was agreed before.
 */
public final class IuUp {
    /** What a user may want to count. */
    public enum Event {
        INITIALISED,
        /** Ours was refused or not answered, or the peer's made no sense. Ours is tried again. */
        INITIALISATION_FAILED,
        /** A frame was not sent, because nothing is agreed yet, or nothing for its size. */
        NO_RFCI,
        PEER_ERROR
    }

    // Procedures
    private static final int INITIALISATION = 0;
    private static final int RATE_CONTROL = 1;
    private static final int TIME_ALIGNMENT = 2;
    private static final int ERROR_EVENT = 3;

    // Causes
    private static final int PAYLOAD_CRC_ERROR = 1;
    private static final int UNKNOWN_PDU_TYPE = 4;
    private static final int UNKNOWN_PROCEDURE = 5;
    private static final int INITIALISATION_FAILURE = 42;
    private static final int RATE_CONTROL_FAILURE = 45;
    private static final int TIME_ALIGNMENT_UNSUPPORTED = 47;
    private static final int VERSION_UNSUPPORTED = 49;

    private static final int HIGHEST_VERSION = 2;

    private static final int INITIALISATION_MILLIS = 1000;
    private static final int INITIALISATION_TRIES = 4;
    private static final int RATE_CONTROL_MILLIS = 500;
    private static final int RATE_CONTROL_TRIES = 2;

    /** A request of ours that waits for its answer. */
    private static final class Request {
        final int procedure;
        final int number;
        final byte[] payload;
        int tries;
        long due;

        Request(int procedure, int number, byte[] payload) {
            this.procedure = procedure;
            this.number = number;
            this.payload = payload;
        }
    }

    private final Consumer<byte[]> peer;
    private final Consumer<Event> events;
    private @Nullable RfciTable table;
    private @Nullable RfciTable chain;
    private long chainDue;

    /** The number of the peer's last initialisation frame if that went on with a chain, or else 0. */
    private int chainNumber;

    private boolean newPeer;
    private @Nullable Request pending;
    private int version = 1;
    private int requests;
    private int ownRequest = Amr.UNKNOWN;
    private int peerRequest = Amr.UNKNOWN;
    private long now;

    /** Makes an entity that gives its control PDUs to {@code peer}, and waits to be initialised. */
    public IuUp(Consumer<byte[]> peer, Consumer<Event> events) {
        this.peer = peer;
        this.events = events;
    }

    /** Returns a mapping for a file: it has the table that we would offer, until the file brings another. */
    static PayloadMapping recorded(Codec codec) {
        IuUp entity = new IuUp(pdu -> {}, event -> {});
        entity.table = RfciTable.of(
                codec.isSpeech()
                        ? RfciTable.offer(new SubFlows(codec).combinations(ModeSet.ALL, Amr.UNKNOWN))
                        : IuUpSdus.rlpOffer(codec));
        return entity.mapping(codec);
    }

    /** Returns the mapping of speech, or of one channel's RLP frames. It hands control PDUs on to {@link #control}. */
    public PayloadMapping mapping(Codec codec) {
        return codec.isSpeech() ? new IuUpMapping(this, codec) : new RlpMapping(this, codec);
    }

    public boolean isInitialised() {
        return table != null;
    }

    /** Tells whether what is agreed has an RFCI for each of these modes, of whichever AMR it is for. */
    public boolean carries(ModeSet modes) {
        for (int mode = 0; mode < Amr.MODES; mode++) {
            if (modes.contains(mode) && (table == null || !table.hasMode(mode))) {
                return false;
            }
        }
        return true;
    }

    /** Starts an initialisation, unless one is under way or what is agreed will do for the codec. */
    public void initialise(Codec codec, ModeSet modes) {
        initialise(codec, modes, Amr.UNKNOWN);
    }

    /** Does the same for a BTS that has told its initial codec mode, which is then listed first (TS 26.102 clause 8). */
    public void initialise(Codec codec, ModeSet modes, int initialMode) {
        SubFlows flows = new SubFlows(codec);
        initialise(flows::fit, () -> RfciTable.offer(flows.combinations(modes, initialMode)));
    }

    void initialise(Predicate<RfciTable> willDo, Supplier<byte[]> offer) {
        if ((table == null || newPeer || !willDo.test(table)) && chain == null && !awaits(INITIALISATION)) {
            newPeer = false;
            version = 1;
            requests = 0; // TS 25.415 6.5.2.1
            start(INITIALISATION, offer.get());
        }
    }

    /** Hears of another peer, which the next {@link #initialise} initialises. Until it answers, the agreement stands. */
    public void changePeer() {
        newPeer = true;
    }

    /** Returns what is agreed, as the payload of an initialisation, or no octets. */
    public byte[] agreement() {
        return table == null ? new byte[0] : table.describe(version);
    }

    /** Goes on with an earlier entity's {@link #agreement}, without telling the peer. One that makes no sense is ignored. */
    public void resume(byte[] agreement) {
        RfciTable agreed = new RfciTable();
        if (agreed.add(ByteBuffer.wrap(agreement)) && agreed.commonVersion() > 0) {
            version = agreed.commonVersion();
            agree(agreed);
        }
    }

    /** Does the same with the earlier entity's {@link #peerRequest} too. */
    public void resume(byte[] agreement, int request) {
        resume(agreement);
        peerRequest = table != null && Amr.isMode(request) ? request : peerRequest;
    }

    /** Takes our side's AMR mode request, and passes a new one on (TS 26.102 6.3.1.4). */
    public void request(int mode) {
        if (mode != ownRequest && Amr.isMode(mode) && table != null && !awaits(INITIALISATION)) {
            ownRequest = mode;
            start(RATE_CONTROL, table.barring(mode));
        }
    }

    /** Lets time pass, for repeating requests. */
    public void tick(long millis) {
        now = millis;
        if (chain != null && now >= chainDue) {
            chain = null;
            report(Event.INITIALISATION_FAILED);
        }
        Request request = pending;
        if (request == null || now < request.due) {
            return;
        }
        if (request.tries < (request.procedure == INITIALISATION ? INITIALISATION_TRIES : RATE_CONTROL_TRIES)) {
            send(request);
        } else {
            pending = null;
            if (request.procedure == INITIALISATION) {
                report(Event.INITIALISATION_FAILED);
            }
        }
    }

    private void start(int procedure, byte[] payload) {
        Request request = new Request(procedure, requests++ & 3, payload);
        // Version 1 does not acknowledge rate control.
        pending = procedure == RATE_CONTROL && version == 1 ? null : request;
        send(request);
    }

    private void send(Request request) {
        request.tries++;
        request.due = now + (request.procedure == INITIALISATION ? INITIALISATION_MILLIS : RATE_CONTROL_MILLIS);
        peer.accept(IuUpPdu.control(IuUpPdu.REQUEST, request.number, version, request.procedure, request.payload));
    }

    private boolean awaits(int procedure) {
        return pending != null && pending.procedure == procedure;
    }

    /** Acts on a payload if it is a control PDU that can be followed or answered, and tells whether it was. */
    public boolean control(byte[] in, int offset, int length) {
        if (IuUpPdu.type(in, offset, length) != IuUpPdu.CONTROL) {
            if (IuUpPdu.isOfUnknownType(in, offset, length)) {
                sendErrorEvent(UNKNOWN_PDU_TYPE);
            }
            return false;
        }
        int kind = (in[offset] >> 2) & 3;
        int number = in[offset] & 3;
        int procedure = in[offset + 1] & 15;
        int head = IuUpPdu.head(IuUpPdu.CONTROL);
        ByteBuffer payload = ByteBuffer.wrap(in, offset + head, length - head);
        if (kind == IuUpPdu.REQUEST) {
            if (!IuUpPdu.isPayloadIntact(in, offset, length)) {
                // A corrupted request is refused (TS 25.415 6.5.2.2, 6.5.3.2, 6.5.4.2). An error event has no answer.
                boolean answered = procedure <= TIME_ALIGNMENT;
                if (answered) {
                    refuse(number, procedure, PAYLOAD_CRC_ERROR);
                }
                return answered;
            }
            switch (procedure) {
                case INITIALISATION -> initialisation(number, payload);
                case RATE_CONTROL -> rateControl(number, payload);
                // It is dismissed where nothing is transcoded (TS 26.102 6.1.2).
                case TIME_ALIGNMENT -> refuse(number, procedure, TIME_ALIGNMENT_UNSUPPORTED);
                case ERROR_EVENT -> report(Event.PEER_ERROR);
                default -> sendErrorEvent(UNKNOWN_PROCEDURE);
            }
        } else if (pending != null && pending.procedure == procedure && pending.number == number) {
            if (kind == IuUpPdu.ACK) {
                acknowledged(pending, ((in[offset + 1] >> 4) & 15) + 1, payload);
            } else if (kind == IuUpPdu.NACK && procedure == INITIALISATION && pending.tries < INITIALISATION_TRIES) {
                // It is repeated at once (6.5.2.1). Any other NACK is left to the timer.
                send(pending);
            }
        }
        return kind <= IuUpPdu.NACK;
    }

    private void initialisation(int number, ByteBuffer payload) {
        if (number != 0 && number == chainNumber) {
            // Our acknowledgement was lost, and the table already has this part.
            peer.accept(IuUpPdu.control(IuUpPdu.ACK, number, version, INITIALISATION, new byte[0]));
            return;
        }
        // Every initialisation starts with frame number 0 (6.5.2.1).
        RfciTable offered = chain == null || number == 0 ? new RfciTable() : chain;
        int link = offered == chain ? number : 0;
        chain = null;
        chainNumber = 0;
        boolean sound = offered.add(payload);
        if (!sound || offered.commonVersion() == 0) {
            refuse(number, INITIALISATION, sound ? VERSION_UNSUPPORTED : INITIALISATION_FAILURE);
            report(Event.INITIALISATION_FAILED);
            return;
        }
        version = offered.commonVersion();
        pending = null;
        chainNumber = link;
        requests = 0; // 6.6.3.4
        peer.accept(IuUpPdu.control(IuUpPdu.ACK, number, version, INITIALISATION, new byte[0]));
        if (offered.isComplete()) {
            agree(offered);
            // The first RFCI is the highest rate allowed until the first rate control (TS 25.415 6.5.2.1).
            peerRequest = Amr.isMode(offered.firstMode()) ? offered.firstMode() : peerRequest;
        } else {
            chain = offered;
            chainDue = now + (long) INITIALISATION_TRIES * INITIALISATION_MILLIS;
        }
    }

    private void rateControl(int number, ByteBuffer payload) {
        int allowed = table == null ? Amr.UNKNOWN : table.highestAllowed(payload);
        if (table == null || allowed == Amr.UNKNOWN) {
            refuse(number, RATE_CONTROL, RATE_CONTROL_FAILURE);
            return;
        }
        peerRequest = allowed;
        if (version > 1) {
            byte[] own = table.barring(ownRequest == Amr.UNKNOWN ? Amr.HIGHEST_MODE : ownRequest);
            peer.accept(IuUpPdu.control(IuUpPdu.ACK, number, version, RATE_CONTROL, own));
        }
    }

    private void acknowledged(Request request, int chosenVersion, ByteBuffer payload) {
        pending = null;
        if (request.procedure == INITIALISATION) {
            version = Math.min(HIGHEST_VERSION, chosenVersion);
            agree(RfciTable.of(request.payload));
        } else if (table != null) {
            int allowed = table.highestAllowed(payload);
            peerRequest = allowed == Amr.UNKNOWN ? peerRequest : allowed;
        }
    }

    private void agree(RfciTable agreed) {
        table = agreed;
        ownRequest = Amr.UNKNOWN;
        newPeer = false;
        // A mode that has no RFCI must not be requested of the phone.
        peerRequest = Amr.isMode(agreed.highestMode()) ? agreed.highestMode() : Amr.NO_REQUEST;
        report(Event.INITIALISED);
    }

    private void refuse(int number, int procedure, int cause) {
        // A peer with no version in common is told our highest (6.5.2.2).
        int named = cause == VERSION_UNSUPPORTED ? HIGHEST_VERSION : version;
        peer.accept(IuUpPdu.control(IuUpPdu.NACK, number, named, procedure, new byte[] {(byte) (cause << 2)}));
    }

    /** Reports an error of distance 0 (6.7.6), unless an initialisation has suspended the other procedures (6.5.2.1). */
    private void sendErrorEvent(int cause) {
        if (chain == null && !awaits(INITIALISATION)) {
            peer.accept(
                    IuUpPdu.control(IuUpPdu.REQUEST, requests++ & 3, version, ERROR_EVENT, new byte[] {(byte) cause}));
        }
    }

    @Nullable
    RfciTable table() {
        return table;
    }

    /** Returns the highest AMR mode that the peer can take, as a mode request, or {@link Amr#UNKNOWN}. */
    public int peerRequest() {
        return peerRequest;
    }

    void report(Event event) {
        events.accept(event);
    }
}
