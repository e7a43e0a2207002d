/** The running gateway: its lines, and the table of its calls. */
@NullMarked
package org.traugw.gateway.service;

import org.jspecify.annotations.NullMarked;
