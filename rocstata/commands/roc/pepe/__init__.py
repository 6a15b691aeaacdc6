"""The 2009 commands of Pepe, Longton and Janes: comproc, roccurve and rocglm."""
