/** What the gateway counts, and its Prometheus exposition. The metric names are public; these classes are not. */
@NullMarked
package org.traugw.metrics;

import org.jspecify.annotations.NullMarked;
