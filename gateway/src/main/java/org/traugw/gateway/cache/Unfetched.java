package org.traugw.gateway.cache;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Keeps a field, or all fields of a type, out of every {@link Footprint}: the object is shared, and so in the cache anyway, or
 * few frames need it. As a root such a type is fetched, but leads no further.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.FIELD, ElementType.TYPE})
public @interface Unfetched {}
