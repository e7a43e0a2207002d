package org.traugw.gateway.testing;

import java.util.EnumMap;
import java.util.Map;
import org.traugw.codec.Direction;

/** RSL messages in hex, as osmo-bsc and a BTS word them. They are written apart from the gateway's own code. */
public final class RslText {
    public static final String AMR = "21";
    public static final String SIGNALLING = "00";

    /** The cipher key in every activation. */
    public static final String KEY = "c1a55ec2e7c0ffee";

    public record Message(Direction direction, String hex) {}

    /** Numbers the I-frames of one TEI's link. */
    public static final class Link {
        private final int tei;
        private final Map<Direction, Integer> sent = new EnumMap<>(Direction.class);

        public Link(int tei) {
            this.tei = tei;
        }

        public String frame(Message message) {
            boolean up = message.direction == Direction.UPLINK;
            int number = sent.merge(message.direction, 1, Integer::sum) - 1;
            int received = sent.getOrDefault(up ? Direction.DOWNLINK : Direction.UPLINK, 0);
            return "%02x%02x%02x%02x%s"
                    .formatted(up ? 0 : 2, 2 * tei + 1, 2 * number % 256, 2 * received % 256, message.hex);
        }
    }

    /** A radio channel, by its channel number and the two further octets of its description. */
    public record Channel(int line, int tei, int number, int frequency) {
        public boolean isHalfRate() {
            return number >= 0x10 && number < 0x20;
        }

        private String description() {
            return "%02x%04x".formatted(number, frequency);
        }

        private String mode(String codec) {
            String rate = number >= 0x20 ? "01" : isHalfRate() ? "09" : "08";
            return "060400" + (codec.equals(SIGNALLING) ? "03" : "01") + rate + codec;
        }

        private String multirate(String codec) {
            return !codec.equals(AMR) ? "" : isHalfRate() ? "36042005" + "0d40" : "360620950d465254";
        }

        private Message activation(String type, String codec, String reference) {
            return dedicated(
                    Direction.DOWNLINK,
                    0x21,
                    "03" + type + mode(codec) + "050664" + description() + "7200" + "070902" + KEY + reference
                            + "04000d0e" + multirate(codec));
        }

        public Message immediateActivation() {
            return activation("00", SIGNALLING, "");
        }

        public Message assignmentActivation(String codec) {
            return activation("01", codec, "");
        }

        public Message handoverActivation(String codec, int reference) {
            return activation("02", codec, "09%02x".formatted(reference));
        }

        public Message ack() {
            return dedicated(Direction.UPLINK, 0x22, "080000");
        }

        public Message nack() {
            return dedicated(Direction.UPLINK, 0x23, "1a0121");
        }

        public Message modeModify(String codec) {
            return dedicated(Direction.DOWNLINK, 0x29, mode(codec) + multirate(codec));
        }

        public Message modeModifyAck() {
            return dedicated(Direction.UPLINK, 0x2a, "");
        }

        public Message assignmentCommand(Channel to) {
            return data(Direction.DOWNLINK, "062e" + to.description() + "0e6341");
        }

        public Message handoverCommand(Channel to, int reference) {
            return data(Direction.DOWNLINK, "062b0a14%s%02x0e6341".formatted(to.description(), reference));
        }

        public Message complete(boolean handover) {
            return data(Direction.UPLINK, handover ? "062c00" : "062900");
        }

        public Message failure(boolean handover) {
            return data(Direction.UPLINK, handover ? "062800" : "062f00");
        }

        public Message deactivateSacch() {
            return dedicated(Direction.DOWNLINK, 0x25, "");
        }

        public Message release() {
            return dedicated(Direction.DOWNLINK, 0x2e, "");
        }

        public Message releaseAck() {
            return dedicated(Direction.UPLINK, 0x33, "");
        }

        public Message dedicated(Direction direction, int type, String elements) {
            return new Message(direction, "08%02x01%02x%s".formatted(type, number, elements));
        }

        public Message data(Direction direction, String layer3) {
            int type = direction == Direction.DOWNLINK ? 1 : 2;
            return new Message(
                    direction, "03%02x01%02x02000b%04x%s".formatted(type, number, layer3.length() / 2, layer3));
        }
    }

    private RslText() {}
}
