import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import './styles/index.css';
import { App } from './shell/app.tsx';
import { launch } from './shell/launch.ts';

const root = document.getElementById('root');
if (!root) throw new Error('index.html has no #root.');

launch();
createRoot(root).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
