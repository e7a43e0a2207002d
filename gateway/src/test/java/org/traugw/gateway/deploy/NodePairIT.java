package org.traugw.gateway.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.traugw.codec.Codec;
import org.traugw.codec.Rate;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.testing.Mgcp;
import org.traugw.gateway.testing.Outside;
import org.traugw.gateway.testing.Udp;
import org.traugw.gateway.tools.load.Load;
import org.traugw.gateway.tools.sim.Samples;

/** Two nodes with real keepalived pass the same calls to and fro, under the strict simulated BTS and MGW. */
class NodePairIT {
    private static final int CALLS = 6;
    private static final String SPARE = "ds/e1-2/s-2/su16-6";
    private static final String CONFIG = """
            http: {listen: "127.0.0.1:9460"}
            mgcp: {listen: "192.0.2.100:2427", allow: [192.0.2.1]}
            rtp: {address: 192.0.2.100}
            tunnels:
              - {line: 1, type: octoi, account: site, timeslots: [2], listen: "192.0.2.100:4000", allow: [192.0.2.1]}
              - {line: 2, type: cesopsn, timeslots: [2], listen: "192.0.2.100:4002", peer: "192.0.2.1:4002"}
            state:
              directory: 'STATE'
              standby: true
              replication:
                address: 192.0.2.100
                listen: "0.0.0.0:9470"
                peers: ["192.0.2.11:9470", "192.0.2.12:9470"]
                secret: 0123456789abcdef
            """;

    @Test
    void callsOutliveAnUpgradeACutLinkASplitAndACrash(@TempDir Path folder) {
        Outside.program("keepalived");
        OwnNetwork.play(Failures.class, folder);
    }

    /** A gateway on its node. */
    private record Member(LanNode node, Program process) {
        boolean said(String text) throws IOException {
            return process.output().contains(text);
        }

        void awaitSaying(String text) throws IOException {
            process.awaitUntil(() -> said(text));
        }
    }

    static final class Failures implements OwnNetwork.Scenario {
        private final List<Member> ended = new ArrayList<>();
        private Member active;
        private Member standby;
        private Load load;

        @Override
        public void play(Path folder) throws Exception {
            LanNode.makeLan();
            try (LanNode low = new LanNode(folder, 11);
                    LanNode high = new LanNode(folder, 12)) {
                startCold(low, high);
                Config config = ConfigFile.load(Files.writeString(folder.resolve("load.yaml"), CONFIG));
                try (Load calls = new Load(config)) {
                    load = calls;
                    call(Load.endpoints(config, Rate.KBIT_16).subList(0, CALLS));
                    // VRRP by itself would settle the split in favour of the higher address, so that is the one to cut
                    // off.
                    if (active.node == low) {
                        upgrade();
                        splitAndRejoin();
                        cutLink();
                    } else {
                        splitAndRejoin();
                        upgrade();
                        cutLink();
                    }
                    fillTheStandbysDisk();
                    active.process.close();
                    assertTakenOver();
                }
                standby.process.awaitUntil(
                        () -> standby.process.output().split("call ended reason=released").length == CALLS + 1);
                for (Member member : ended) {
                    assertThat(member.process.output())
                            .doesNotContain("0123456789abcdef")
                            .doesNotContainPattern("call ended .* endpoint=(?!" + SPARE + ")");
                }
            }
        }

        private void startCold(LanNode low, LanNode high) throws IOException {
            Member one = new Member(low, low.gateway(CONFIG));
            Member other = new Member(high, high.gateway(CONFIG));
            one.process.awaitUntil(() -> one.said("is ready on") || other.said("is ready on"));
            active = one.said("is ready on") ? one : other;
            standby = active.equals(one) ? other : one;
            awaitStandby();
        }

        private void call(List<Endpoint> endpoints) throws Exception {
            load.connect(endpoints);
            for (int i = 0; i < CALLS; i++) {
                Codec codec = List.of(Codec.AMR, Codec.FR, Codec.EFR).get(i % 3);
                load.call(endpoints.get(i), Samples.usualRandom(codec, Rate.KBIT_16), PayloadFormat.STANDARD, 0);
            }
            load.speak(Integer.MAX_VALUE);
            awaitSpeech();
        }

        private void upgrade() throws Exception {
            active.process.sigterm();
            assertTakenOver();
            assertThat(active.process.awaitExit()).isZero();
            restart();
        }

        private void cutLink() throws Exception {
            active.node.cutLink();
            assertTakenOver();
            assertThat(active.process.awaitExit()).isOne();
            active.node.plugIn();
            restart();
        }

        private void splitAndRejoin() throws Exception {
            active.node.isolate();
            assertTakenOver();
            assertThat(active.node.hasAddress() && standby.node.hasAddress()).isTrue();

            active.node.plugIn();
            assertThat(active.process.awaitExit()).isOne();
            assertThat(active.process.output()).contains("the address 192.0.2.100 has left this node");
            restart();
            awaitSpeech();
        }

        private void fillTheStandbysDisk() throws Exception {
            Path filler = standby.node.state().resolve("filler");
            Outside.run("sh", "-c", "! head -c 2M /dev/zero >\"$0\"", filler.toString());
            try (Udp bsc = new Udp("192.0.2.1", 0)) {
                // The journal's last page still has room for some records.
                for (int id = 2; id < 20; id += 2) {
                    InetSocketAddress mgcp = new InetSocketAddress(LanNode.FLOATING, 2427);
                    String call =
                            Mgcp.id(bsc.ask(Mgcp.crcx(id, SPARE, 5000, "3").replace("127.0.0.1", "192.0.2.1"), mgcp));
                    assertThat(bsc.ask(Mgcp.dlcx(id + 1, SPARE, call), mgcp)).startsWith("250");
                }
            }
            standby.awaitSaying("No space left on device");
            active.awaitSaying("standbys waiting: 0");

            Files.delete(filler);
            active.process.awaitUntil(() -> active.process.output().split("standbys waiting: 1", -1).length > 2);
        }

        private void assertTakenOver() throws IOException {
            standby.awaitSaying("is ready on");
            awaitSpeech();
            assertThat(standby.process.output())
                    .contains(CALLS + " of " + CALLS + " calls have resumed")
                    .doesNotContain("another configuration", "without a sound snapshot", "ERROR");
            ended.add(active);
        }

        /** The node that has lost the address comes back as the standby, and leaves the address where it is. */
        private void restart() throws IOException {
            LanNode node = active.node;
            active = standby;
            standby = new Member(node, node.gateway(CONFIG));
            awaitStandby();
            assertThat(node.hasAddress()).isFalse();
        }

        private void awaitStandby() throws IOException {
            standby.awaitSaying("standing by");
            active.awaitSaying("standbys waiting: 1");
        }

        private void awaitSpeech() {
            Load.Result before = load.result();
            await().atMost(Program.PATIENCE)
                    .until(() -> load.failedCalls() > 0
                            || (load.result().uplinkIntact() > before.uplinkIntact() + 100 * CALLS
                                    && load.result().downlinkIntact() > before.downlinkIntact() + 100 * CALLS));
            assertThat(load.failedCalls())
                    .as("calls that the BTS has given up, after a gap of %s", load.takeLongestGap())
                    .isZero();
        }
    }
}
