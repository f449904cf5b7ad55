// Three clients ask for a bus. A grant needs a request, at most one is given, and the bus never idles while anyone asks.
// An urgent client must be served, so there is no solution where client 0 is urgent and does not ask.
module arbiter (ask0, ask1, ask2, urgent, grant0, grant1, grant2, fine);
  input ask0, ask1, ask2, urgent, grant0, grant1, grant2;
  output fine;
  wire asked = (~grant0 | ask0) & (~grant1 | ask1) & (~grant2 | ask2);
  wire single = ~(grant0 & grant1) & ~(grant0 & grant2) & ~(grant1 & grant2);
  wire busy = (grant0 | grant1 | grant2) == (ask0 | ask1 | ask2);
  assign fine = asked & single & busy & (~urgent | grant0);
endmodule
