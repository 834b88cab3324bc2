export { BROWSERS, install, launch, type BrowserName } from './launch.ts';
export { serveFolder, type Site } from './site.ts';
