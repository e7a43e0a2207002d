/** The records of ended calls: what they say, their search, their log line and their file. It has no part in the media path. */
@NullMarked
package org.traugw.gateway.runtime.history;

import org.jspecify.annotations.NullMarked;
