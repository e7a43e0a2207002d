package org.traugw.gateway.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.traugw.gateway.runtime.Status;
import org.traugw.gateway.runtime.journal.JournalKeeper;
import org.traugw.gateway.runtime.journal.StateLock;
import org.traugw.gateway.testing.Mgcp;
import org.traugw.gateway.testing.Outside;
import org.traugw.gateway.testing.Rig;

/** The journal on a file system that is really full. */
class FullDiskIT {
    private static final String CONFIG = Rig.CLEARMODE + "mgcp:\n";
    private static final String FIRST = "ds/e1-1/s-2/su16-0";

    @TempDir
    Path folder;

    @Test
    void anEndedCallIsNeverRevived() {
        OwnNetwork.play(FullDisks.class, folder);
    }

    static final class FullDisks implements OwnNetwork.Scenario {
        @Override
        public void play(Path folder) throws IOException {
            fillsDuringARun(disk(folder, "run"));
            isFullAtTheStart(disk(folder, "start"), false);
            isFullAtTheStart(disk(folder, "pinned"), true);
            hasRoomAgain(disk(folder, "freed"));
            fillsUnderAStandby(disk(folder, "shared"));
        }

        private static void fillsUnderAStandby(Path disk) throws IOException {
            try (Rig rig = start(disk);
                    Rig standby = new Rig(CONFIG);
                    JournalKeeper follower = new JournalKeeper(standby.gateway, new StateLock(disk), standby.metrics)) {
                String call = Mgcp.id(rig.ask(Mgcp.crcx(1, FIRST, Rig.MGW, "3")));
                follower.follow();
                assertThat(standby.gateway.calls().controlled()).containsOnlyKeys(call);

                // The follower holds the old file open, so deleting that frees no space.
                exhaust(rig, call, disk);
                String successor = replace(rig, call, disk);
                follower.follow();
                assertThat(standby.gateway.calls().controlled()).doesNotContainKey(call);

                Files.delete(disk.resolve("filler"));
                rig.keepHouse();
                follower.follow();
                assertThat(standby.gateway.calls().controlled()).containsOnlyKeys(successor);
            }
        }

        private static void fillsDuringARun(Path disk) throws IOException {
            try (Rig rig = start(disk)) {
                String call = Mgcp.id(rig.ask(Mgcp.crcx(1, FIRST, Rig.MGW, "3")));
                exhaust(rig, call, disk);
                replace(rig, call, disk);
            }
            assertThat(resumed(disk)).isEmpty();
        }

        /** The file's last page still has room for some records when the disk is full. */
        private static void exhaust(Rig rig, String call, Path disk) {
            fill(disk);
            for (int i = 2; i < 100 && rig.metric("journal_errors_total") == 0; i++) {
                rig.ask("MDCX " + i + " " + FIRST + "@mgw MGCP 1.0\nC: 1a\nI: " + call + "\n"
                        + Mgcp.sdp(Rig.MGW + 2 * i, "3"));
            }
            assertThat(rig.metric("journal_errors_total")).isPositive();
        }

        private static void isFullAtTheStart(Path disk, boolean pinned) throws IOException {
            String call = leaveCall(disk);
            if (pinned) {
                // A mount point cannot be deleted, even by root.
                String journal = disk.resolve("calls.journal").toString();
                Outside.run("mount", "--bind", journal, journal);
            }
            fill(disk);
            try (Rig rig = start(disk)) {
                assertThat(rig.metric("journal_errors_total")).isPositive();
                replace(rig, call, disk);
            }
            assertThat(resumed(disk)).isEmpty();
        }

        private static void hasRoomAgain(Path disk) throws IOException {
            String call = leaveCall(disk);
            fill(disk);
            String successor;
            try (Rig rig = start(disk)) {
                successor = replace(rig, call, disk);
                Files.delete(disk.resolve("filler"));
                rig.keepHouse();
            }
            assertThat(resumed(disk)).containsExactly(successor);
        }

        private static String leaveCall(Path disk) throws IOException {
            try (Rig rig = start(disk)) {
                return Mgcp.id(rig.ask(Mgcp.crcx(1, FIRST, Rig.MGW, "3")));
            }
        }

        /** Gives a call's sub-slot to another, while some other program takes whatever space comes free. */
        private static String replace(Rig rig, String call, Path disk) {
            fill(disk);
            assertThat(rig.ask(Mgcp.crcx(100, "ds/e1-1/s-2/su16-6", Rig.MGW, "3")))
                    .startsWith("200 ");
            assertThat(rig.ask(Mgcp.dlcx(101, FIRST, call))).startsWith("250 ");
            String successor = Mgcp.id(rig.ask(Mgcp.crcx(102, FIRST, Rig.MGW + 2, "3")));
            assertThat(rig.ask("DLCX 103 ds/e1-1/s-2/su16-6@mgw MGCP 1.0\n")).startsWith("2");
            return successor;
        }

        private static List<String> resumed(Path disk) throws IOException {
            try (Rig rig = start(disk)) {
                return rig.gateway.calls().status().stream()
                        .map(Status.CallState::id)
                        .toList();
            }
        }

        private static Rig start(Path disk) throws IOException {
            Rig rig = new Rig(CONFIG);
            rig.resume(disk);
            return rig;
        }

        private static Path disk(Path folder, String name) throws IOException {
            Path disk = Files.createDirectory(folder.resolve(name));
            Outside.run("mount", "-t", "tmpfs", "-o", "size=128k", "tmpfs", disk.toString());
            return disk;
        }

        private static void fill(Path disk) {
            Outside.run(
                    "sh",
                    "-c",
                    "! head -c 1M /dev/zero >>\"$0\"",
                    disk.resolve("filler").toString());
        }
    }
}
