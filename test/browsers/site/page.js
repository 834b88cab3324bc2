import { runStep } from './steps.js';

globalThis.runInPage = runStep;

globalThis.runInWorker = (path, args) =>
  new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = ({ data }) => resolve(data);
    globalThis.worker ??= new Worker('worker.js', { type: 'module' });
    globalThis.worker.onerror = ({ message }) => resolve({ error: `The worker failed: ${message}` });
    globalThis.worker.postMessage([path, args], [port2]);
  });
