// The worker of explorers in Jupyter.
import { serve } from './serve.js';
import { sliderMethods } from './sliders.js';

serve(sliderMethods);
