/**
 * The running gateway: its lines on their loops, and the table of calls with its admission and journal.
 *
 * <p>Controllers call {@link org.traugw.gateway.runtime.Gateway} on their own threads, under one lock, and it hands the
 * loops tasks. A {@code Line} lives on its loop. No media loop ever takes the lock.
 */
@NullMarked
package org.traugw.gateway.runtime;

import org.jspecify.annotations.NullMarked;
