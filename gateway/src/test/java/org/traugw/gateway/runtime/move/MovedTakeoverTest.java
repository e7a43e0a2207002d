package org.traugw.gateway.runtime.move;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.gateway.runtime.move.Cells.BESIDE;
import static org.traugw.gateway.runtime.move.Cells.ELSEWHERE;
import static org.traugw.gateway.runtime.move.Cells.FIRST;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.traugw.gateway.runtime.CallInfo;
import org.traugw.gateway.runtime.diagnosis.Finding;

/** Calls that have moved or are stranded, in the journal and through a takeover. */
class MovedTakeoverTest {
    private final Cells cells = new Cells();

    @TempDir
    Path state;

    @BeforeEach
    void keepJournal() throws IOException {
        cells.rig.resume(state);
    }

    @AfterEach
    void close() {
        cells.close();
    }

    @Test
    void namesakesGoOnWhereTheyWereAndCanMoveAgain() throws Exception {
        Caller moved = Caller.on(cells, FIRST);
        moved.handOver(ELSEWHERE);
        List<Caller> callers = List.of(moved, Caller.on(cells, FIRST));
        Map<String, CallInfo> before = cells.calls().controlled();
        moved.forget();

        cells.takeOver(state);
        cells.network.run(1000);

        assertThat(cells.calls().controlled()).isEqualTo(before);
        callers.forEach(caller -> caller.assertTalking(140));
        moved.handOver(BESIDE);
        for (Caller caller : callers) {
            caller.assertTalking(Caller.RADIO_BREAK_MILLIS + 100);
            caller.assertOneStream(8000, 6);
            assertThat(caller.ask("DLCX", "")).startsWith("250 ");
        }
    }

    @Test
    void aStrandedCallStaysStrandedAndEvictsNobody() throws Exception {
        Caller lost = Caller.on(cells, FIRST);
        lost.changeChannel(ELSEWHERE, () -> cells.calls().strand(lost.id, "its channel was released"));
        Caller next = Caller.on(cells, FIRST);
        // So its record is the later one.
        assertThat(lost.ask("MDCX", "M: sendrecv\n")).startsWith("200 ");
        lost.forget();

        cells.takeOver(state);
        cells.runSeconds(2);

        next.assertTalking(140);
        assertThat(lost.farEnd.heardCalls()).isEmpty();
        assertThat(lost.state().problems()).map(Finding::reason).containsExactly("stranded");
        assertThat(lost.ask("DLCX", "")).startsWith("250 ");
    }

    /** That release reads only {@code id} and {@code call}, and takes a record without a call for an end. */
    @Test
    void release010WouldResumeOnlyTheCallThatIsWhereItsNameSays() throws IOException {
        Caller.on(cells, FIRST).handOver(ELSEWHERE);
        cells.calls().strand(Caller.on(cells, BESIDE).id, "its channel was released");
        Caller plain = Caller.on(cells, FIRST);

        Map<String, JsonNode> calls = new HashMap<>();
        JsonMapper json = new JsonMapper();
        for (String line : Files.readAllLines(state.resolve("calls.journal"))) {
            if (!line.isEmpty()) {
                JsonNode record = json.readTree(line.substring(line.indexOf(' ')));
                assertThat(record.get("version").asInt()).isOne();
                calls.compute(record.get("id").asText(), (id, earlier) -> record.get("call"));
            }
        }
        assertThat(calls).containsOnlyKeys(plain.id);
    }
}
