/** Charts as inline SVG. */
package org.biomil.training.internal.report.chart;
