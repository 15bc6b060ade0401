export { findTellingLine } from '../system/telling-line.js';
