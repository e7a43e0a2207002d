/**
 * What is not the service: reading and converting recordings, importing Osmocom's files, the simulators, and the load, demo
 * and lab that are built on them. Only {@code cli} uses it.
 *
 * <p>The offline tools run on the main thread, and the simulators on loops of their own.
 */
@NullMarked
package org.traugw.gateway.tools;

import org.jspecify.annotations.NullMarked;
