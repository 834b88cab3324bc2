import { runStep } from './steps.js';

onmessage = async ({ data: [path, args], ports: [port] }) => port.postMessage(await runStep(path, args));
