/** The one pool of worker threads. */
package org.biomil.data.internal.threads;
