/** What all signal formats share: recognition, limits, names and byte access. */
package org.biomil.data.internal.signals;
