/**
 * The HTML reports. A class named {@code ...Page} assembles one kind of report from sections, which
 * follow from the target and from what the predictions hold. {@code Html} is the only maker of
 * markup and escapes all text; {@code Chart} and {@code HtmlTable} bound the size of what they
 * show.
 */
package org.biomil.training.internal.report;
