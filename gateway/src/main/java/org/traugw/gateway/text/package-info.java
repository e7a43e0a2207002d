/**
 * Text as people write and save it, and the errors and warnings that tell them what is wrong. It uses no other wing,
 * and is safe on any thread.
 */
@NullMarked
package org.traugw.gateway.text;

import org.jspecify.annotations.NullMarked;
