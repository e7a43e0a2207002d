/** Benchmarks. Each measures its yardstick in the same run, since only ratios hold still on a shared machine. */
@NullMarked
package org.traugw.bench;

import org.jspecify.annotations.NullMarked;
