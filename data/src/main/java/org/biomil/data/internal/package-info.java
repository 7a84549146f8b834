/** Support code shared by biomil's modules. Not part of the public API. */
package org.biomil.data.internal;
