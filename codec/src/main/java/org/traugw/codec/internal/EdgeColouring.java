package org.traugw.codec.internal;

import java.util.Arrays;

/** Colours a bipartite graph's edges so that none that meet are alike, with as few colours as can be (Kőnig, 1916). */
final class EdgeColouring {
    private static final int VERTICES = 128;
    private static final int COLOURS = 3;
    private static final int NONE = -1;

    /** For each edge its two vertices, those of the right side numbered after those of the left. */
    private final int[] left;

    private final int[] right;
    private final int[] colours;

    /** For each vertex and colour, the edge. */
    private final int[] edges = new int[2 * VERTICES * COLOURS];

    private EdgeColouring(int[] left, int[] right) {
        this.left = left;
        this.right = Arrays.stream(right).map(vertex -> VERTICES + vertex).toArray();
        colours = new int[left.length];
        Arrays.fill(edges, NONE);
    }

    /** Returns the colours, from 0, of the edges from {@code left[i]} to {@code right[i]}. At most three meet anywhere. */
    static int[] of(int[] left, int[] right) {
        EdgeColouring graph = new EdgeColouring(left, right);
        for (int edge = 0; edge < left.length; edge++) {
            graph.add(edge);
        }
        return graph.colours;
    }

    /** An edge that has the wanted colour takes the other, and so displaces the next. That path never comes back. */
    private void add(int edge) {
        int colour = free(left[edge]);
        int other = free(right[edge]);
        for (int vertex = right[edge]; edge != NONE; ) {
            int displaced = edges[COLOURS * vertex + colour];
            edges[COLOURS * left[edge] + colour] = edge;
            edges[COLOURS * right[edge] + colour] = edge;
            colours[edge] = colour;
            if (displaced != NONE) {
                vertex = left[displaced] + right[displaced] - vertex;
                edges[COLOURS * vertex + colour] = NONE;
            }
            edge = displaced;
            int last = colour;
            colour = other;
            other = last;
        }
    }

    private int free(int vertex) {
        for (int colour = 0; colour < COLOURS; colour++) {
            if (edges[COLOURS * vertex + colour] == NONE) {
                return colour;
            }
        }
        throw new IllegalArgumentException("more than " + COLOURS + " edges meet");
    }
}
