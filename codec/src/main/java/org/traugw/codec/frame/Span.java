package org.traugw.codec.frame;

/**
 * Bits as the standard numbers them, such as D92 to D94.
 *
 * @param letter C, D, T and so on for the bits of a frame; s for the speech encoder's output
 */
record Span(char letter, int first, int last) {
    static Span c(int first, int last) {
        return new Span('C', first, last);
    }

    static Span c(int number) {
        return c(number, number);
    }

    static Span d(int first, int last) {
        return new Span('D', first, last);
    }

    static Span d(int number) {
        return d(number, number);
    }

    static Span s(int first, int last) {
        return new Span('s', first, last);
    }

    static Span s(int number) {
        return s(number, number);
    }

    static Span t(int first, int last) {
        return new Span('T', first, last);
    }

    int size() {
        return last - first + 1;
    }
}
