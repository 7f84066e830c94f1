package dev.ratectl.shell.report;

import java.util.List;

/**
 * The contents of a report file, in either format.
 *
 * @param title ratectl's own words
 * @param summary the first screen, which is enough for a reader in a hurry
 */
public record ReportDocument(String title, List<ReportBlock> summary, List<ReportBlock> body) {}
