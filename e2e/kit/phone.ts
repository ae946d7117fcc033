/** Options for a Playwright context: a phone's screen, with nothing else that tells of a phone. */
export const PHONE = { viewport: { width: 390, height: 844 }, deviceScaleFactor: 3 };
