// The worker of a built page, for its cells and its explorers.
import { cellMethods, reportStray } from './notebook.js';
import { captureConsole, followTimers } from './outputs.js';
import { serve } from './serve.js';
import { loadPackage } from './sliders.js';

captureConsole();
followTimers();
// The library loads mathjs by this name when it needs it.
Object.assign(self, { require: loadPackage });
self.addEventListener('error', (event) => {
  event.preventDefault();
  reportStray(event.error);
});
self.addEventListener('unhandledrejection', (event) => {
  event.preventDefault();
  reportStray(event.reason);
});
serve(cellMethods);
