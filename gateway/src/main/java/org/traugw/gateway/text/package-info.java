/** Text as people write and save it, and the errors that tell them what is wrong with it. */
@NullMarked
package org.traugw.gateway.text;

import org.jspecify.annotations.NullMarked;
