// Holds the synthesized module against arbiter.v. "wrong" is always false just if the grants are fine wherever "ok" says
// so, and no rival grants are fine anywhere else.
module proof (input ask0, ask1, ask2, urgent, rival0, rival1, rival2, output wrong);
  wire grant0, grant1, grant2, ok, fine, rival_fine;
  strategy functions (.ask0(ask0), .ask1(ask1), .ask2(ask2), .urgent(urgent), .grant0(grant0), .grant1(grant1), .grant2(grant2), .ok(ok));
  arbiter own (ask0, ask1, ask2, urgent, grant0, grant1, grant2, fine);
  arbiter rival (ask0, ask1, ask2, urgent, rival0, rival1, rival2, rival_fine);
  assign wrong = (ok != fine) | (rival_fine & ~ok);
endmodule
