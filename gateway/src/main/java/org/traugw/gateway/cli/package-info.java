/**
 * The commands, with their arguments, signals and logging. They hold no logic of their own that another wing could.
 *
 * <p>They run on the main thread.
 */
@NullMarked
package org.traugw.gateway.cli;

import org.jspecify.annotations.NullMarked;
