/** The configuration: its model, and a reader that accepts nothing that it does not understand. */
@NullMarked
package org.traugw.gateway.config;

import org.jspecify.annotations.NullMarked;
