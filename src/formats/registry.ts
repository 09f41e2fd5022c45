import { dataProductContract } from './data-product-contract/index.js';
import { fabricItem } from './fabric-item/index.js';
import type { Format } from './format.js';
import { realTimeDashboard } from './real-time-dashboard/index.js';

/** A file belongs to the first format that recognises it. */
export const FORMATS: readonly Format[] = [fabricItem, realTimeDashboard, dataProductContract];
