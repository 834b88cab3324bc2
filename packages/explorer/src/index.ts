export { serveExplorer, type ExplorerOptions, type ExplorerServer } from './server.ts';
