/** The teaching views' work for the worker. */
export const jobs = {};
