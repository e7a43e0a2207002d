package org.traugw.gateway.runtime.journal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The latest {@link Answer}s. A controller repeats a command within a second or two, so a few hundred are plenty. */
final class Answers {
    private static final int MOST = 256;

    private final Map<String, Answer> byCommand = new LinkedHashMap<>();

    void add(Answer answer) {
        byCommand.remove(answer.command());
        byCommand.put(Objects.requireNonNull(answer.command()), answer);
        if (byCommand.size() > MOST) {
            byCommand.remove(byCommand.keySet().iterator().next());
        }
    }

    /** Adds answers that were dated by a clock which is so far behind ours. */
    void adopt(Answers others, long clockLead) {
        others.byCommand
                .values()
                .forEach(answer -> add(new Answer(answer.command(), answer.reply(), answer.millis() + clockLead)));
    }

    @Nullable
    String reply(String command) {
        Answer answer = byCommand.get(command);
        return answer != null && answer.isCurrent(System.currentTimeMillis()) ? answer.reply() : null;
    }

    List<Answer> current() {
        long now = System.currentTimeMillis();
        return byCommand.values().stream()
                .filter(answer -> answer.isCurrent(now))
                .toList();
    }

    void clear() {
        byCommand.clear();
    }
}
