package org.traugw.gateway.cache;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for the prefetch instruction that Java lacks. In 20 ms a call's objects leave the cache, and code that finds
 * each through the one before waits for memory dozens of times in a row. Read from a list, they all come at once.
 *
 * <p>The list is of what the roots' fields lead to. It affects nothing but speed, so it may be out of date.
 */
@Unfetched
public final class Footprint {
    private static final int MAX_OBJECTS = 96;

    // Fetches between surveys. A call changes most while it is young.
    private static final int SHORTEST_INTERVAL = 16;
    private static final int LONGEST_INTERVAL = 1 << 14;

    private static final Object[] NOTHING = {};

    private static final ClassValue<Field[]> LINKS = new ClassValue<>() {
        @Override
        protected Field[] computeValue(Class<?> type) {
            return type.getName().startsWith("org.traugw.") && !type.isAnnotationPresent(Unfetched.class)
                    ? Arrays.stream(type.getDeclaredFields())
                            .filter(Footprint::isLink)
                            .toArray(Field[]::new)
                    : new Field[0];
        }
    };

    private List<?> roots = List.of();
    private Object[] objects = NOTHING;
    private int interval = LONGEST_INTERVAL;
    private int untilSurvey;

    /** Starts over from these objects, and lets go of the old ones. */
    public void trace(List<?> from) {
        roots = from;
        objects = NOTHING;
        interval = SHORTEST_INTERVAL;
        untilSurvey = interval;
    }

    /** Fetches the first so many footprints. The lists have to come from memory too, so it asks for all of those first. */
    public static void fetch(Footprint[] footprints, int count) {
        for (int i = 0; i < count; i++) {
            Object[] objects = footprints[i].objects;
            if (objects.length > 0 && objects[objects.length - 1] == NOTHING) {
                footprints[i].untilSurvey = 0;
            }
        }
        for (int i = 0; i < count; i++) {
            footprints[i].fetch();
        }
    }

    /** Brings the objects into the cache. */
    public void fetch() {
        for (Object object : objects) {
            // Never so, here or above, but the compiled code has to read the memory to know.
            if (object instanceof Footprint) {
                untilSurvey = 0;
            }
        }
        if (--untilSurvey < 0) {
            objects = survey(roots).toArray();
            interval = Math.min(4 * interval, LONGEST_INTERVAL);
            untilSurvey = interval;
        }
    }

    /** Returns the roots and what they lead to, the nearest first. It does not look into arrays, or others' classes. */
    static List<Object> survey(List<?> roots) {
        List<Object> found = new ArrayList<>(roots);
        for (int i = 0; i < found.size(); i++) {
            Object owner = found.get(i);
            for (Field link : LINKS.get(owner.getClass())) {
                Object next = follow(link, owner);
                if (next != null && found.size() < MAX_OBJECTS && !holds(found, next)) {
                    found.add(next);
                }
            }
        }
        return found;
    }

    private static boolean isLink(Field field) {
        Class<?> type = field.getType();
        return !Modifier.isStatic(field.getModifiers())
                && !type.isPrimitive()
                && !type.isEnum()
                && !type.isAnnotationPresent(Unfetched.class)
                && !field.isAnnotationPresent(Unfetched.class)
                && field.trySetAccessible();
    }

    private static @Nullable Object follow(Field link, Object owner) {
        try {
            return link.get(owner);
        } catch (IllegalAccessException e) {
            throw new LinkageError(link + " was accessible", e);
        }
    }

    private static boolean holds(List<Object> found, Object wanted) {
        for (int i = 0; i < found.size(); i++) {
            if (found.get(i) == wanted) {
                return true;
            }
        }
        return false;
    }
}
