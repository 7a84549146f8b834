/** Safe HTML: escaped markup, tables, sections and whole pages. */
package org.biomil.training.internal.report.html;
