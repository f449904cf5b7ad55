// symbsk-certificate 1 answer true
module strategy (\3 ,
  \4 ,
  \7 ,
  \8 ,
  \1 ,
  \2 ,
  \11 ,
  \12 ,
  \32 ,
  \5 ,
  \6 ,
  \13 ,
  \15 ,
  \16 ,
  \18 ,
  \21 ,
  \23 ,
  \24 ,
  \25 ,
  \29 ,
  \30 ,
  \31 ,
  \33 ,
  \34 ,
  \35 ,
  \36 ,
  \37 ,
  \38 ,
  \39 ,
  \40 ,
  \41 ,
  \42 ,
  \43 ,
  \9 ,
  \10 ,
  \14 ,
  \17 ,
  \19 ,
  \20 ,
  \22 ,
  \26 ,
  \27 ,
  \28 );
  input \3 ;
  input \4 ;
  input \7 ;
  input \8 ;
  output \1 ;
  output \2 ;
  output \11 ;
  output \12 ;
  output \32 ;
  output \5 ;
  output \6 ;
  output \13 ;
  output \15 ;
  output \16 ;
  output \18 ;
  output \21 ;
  output \23 ;
  output \24 ;
  output \25 ;
  output \29 ;
  output \30 ;
  output \31 ;
  output \33 ;
  output \34 ;
  output \35 ;
  output \36 ;
  output \37 ;
  output \38 ;
  output \39 ;
  output \40 ;
  output \41 ;
  output \42 ;
  output \43 ;
  output \9 ;
  output \10 ;
  output \14 ;
  output \17 ;
  output \19 ;
  output \20 ;
  output \22 ;
  output \26 ;
  output \27 ;
  output \28 ;
  wire n5;
  wire n6;
  wire n7;
  wire n8;
  wire n9;
  wire n10;
  wire n11;
  wire n12;
  wire n13;
  wire n14;
  wire n15;
  wire n16;
  wire n17;
  wire n18;
  wire n19;
  wire n20;
  wire n21;
  wire n22;
  wire n23;
  wire n24;
  wire n25;
  wire n26;
  wire n27;
  wire n28;
  wire n29;
  wire n30;
  wire n31;
  wire n32;
  wire n33;
  wire n34;
  wire n35;
  wire n36;
  wire n37;
  wire n38;
  wire n39;
  wire n40;
  wire n41;
  wire n42;
  wire n43;
  wire n44;
  wire n45;
  wire n46;
  wire n47;
  wire n48;
  wire n49;
  wire n50;
  wire n51;
  wire n52;
  wire n53;
  wire n54;
  wire n55;
  wire n56;
  wire n57;
  wire n58;
  wire n59;
  assign n5 = \3  & \4 ;
  assign n6 = ~\3  & ~\4 ;
  assign n7 = ~n5 & ~n6;
  assign n8 = ~\4  & n7;
  assign n9 = ~\4  & ~n7;
  assign n10 = ~n5 & n8;
  assign n11 = n8 & ~n9;
  assign n12 = ~n10 & ~n11;
  assign n13 = ~n5 & ~n9;
  assign n14 = n12 & n13;
  assign n15 = n7 & n12;
  assign n16 = ~n14 & ~n15;
  assign n17 = ~n8 & ~n9;
  assign n18 = n16 & ~n17;
  assign n19 = n7 & n18;
  assign n20 = n12 & n19;
  assign n21 = ~n8 & n9;
  assign n22 = n18 & ~n21;
  assign n23 = n12 & n22;
  assign n24 = ~n20 & ~n23;
  assign n25 = ~\3  & \4 ;
  assign n26 = ~n7 & ~n25;
  assign n27 = ~n21 & n26;
  assign n28 = n8 & n9;
  assign n29 = ~n17 & ~n28;
  assign n30 = ~n25 & ~n29;
  assign n31 = ~n21 & n30;
  assign n32 = ~n27 & ~n31;
  assign n33 = ~n7 & ~n29;
  assign n34 = n7 & n29;
  assign n35 = ~n7 & n21;
  assign n36 = \3  & ~\4 ;
  assign n37 = ~\7  & ~\8 ;
  assign n38 = \7  & \8 ;
  assign n39 = ~n37 & ~n38;
  assign n40 = ~n32 & n37;
  assign n41 = \7  & ~\8 ;
  assign n42 = ~n7 & n41;
  assign n43 = ~n29 & n42;
  assign n44 = ~n40 & ~n43;
  assign n45 = ~n32 & n39;
  assign n46 = ~n44 & n45;
  assign n47 = n7 & ~n32;
  assign n48 = ~n44 & n47;
  assign n49 = n29 & ~n32;
  assign n50 = ~n44 & n49;
  assign n51 = ~n48 & ~n50;
  assign n52 = ~n46 & n51;
  assign n53 = ~n32 & n52;
  assign n54 = ~n44 & n53;
  assign n55 = n33 & ~n54;
  assign n56 = ~n39 & n55;
  assign n57 = n24 & n52;
  assign n58 = \4  & ~n57;
  assign n59 = n33 & n41;
  assign \1  = 1'b0;
  assign \2  = 1'b0;
  assign \11  = 1'b1;
  assign \12  = 1'b1;
  assign \32  = 1'b0;
  assign \5  = n8;
  assign \6  = n9;
  assign \13  = n5;
  assign \15  = 1'b1;
  assign \16  = ~n24;
  assign \18  = ~n32;
  assign \21  = n33;
  assign \23  = ~n7;
  assign \24  = ~n29;
  assign \25  = ~n7;
  assign \29  = ~n25;
  assign \30  = n21;
  assign \31  = n34;
  assign \33  = n25;
  assign \34  = 1'b0;
  assign \35  = ~n18;
  assign \36  = ~n12;
  assign \37  = n35;
  assign \38  = n11;
  assign \39  = 1'b0;
  assign \40  = 1'b0;
  assign \41  = n6;
  assign \42  = n36;
  assign \43  = n25;
  assign \9  = n56;
  assign \10  = 1'b0;
  assign \14  = ~n58;
  assign \17  = ~n52;
  assign \19  = n44;
  assign \20  = n54;
  assign \22  = ~n39;
  assign \26  = n40;
  assign \27  = n59;
  assign \28  = n41;
endmodule
