package org.traugw.gateway.cache;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class FootprintTest {
    static class Node {
        Object next;
        Shared shared;

        @Unfetched
        Object rare;
    }

    @Unfetched
    static class Shared {
        Object inner = new Node();
    }

    @Test
    void itFollowsOurFieldsOnceAndStopsAtWhatIsMarkedOrForeign() {
        Node first = new Node();
        Node second = new Node();
        Node third = new Node();
        first.next = second;
        first.rare = new Node();
        second.next = first;
        second.shared = new Shared();
        third.next = List.of(new Node());
        Shared root = new Shared();

        assertThat(Footprint.survey(List.of(first, third, root)))
                .containsExactly(first, third, root, second, third.next);
    }

    @Test
    void itIsBounded() {
        Node head = new Node();
        for (int i = 0; i < 1000; i++) {
            Node before = new Node();
            before.next = head;
            head = before;
        }
        assertThat(Footprint.survey(List.of(head))).hasSize(96).startsWith(head, head.next);
    }
}
