/**
 * The configuration: its model, which is immutable, and a reader that accepts nothing that it does not understand.
 *
 * <p>Reading may wait for a file or a name server, so it never runs on a media loop.
 */
@NullMarked
package org.traugw.gateway.config;

import org.jspecify.annotations.NullMarked;
