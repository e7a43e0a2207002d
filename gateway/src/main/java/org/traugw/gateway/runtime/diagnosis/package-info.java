/** Judges each call and line by its last few seconds, and says in words who is affected and why. */
@NullMarked
package org.traugw.gateway.runtime.diagnosis;

import org.jspecify.annotations.NullMarked;
