title: The second factorial moment of the area
source: Yao (2020), Theorem 2.8
problem: parking
params: {statistic: area, moment: 2, kind: factorial}
claim: 5n^3/12 - n^2/12 - n/3 - 7*(n+1)*E1/3
---
title: The third factorial moment of the area
source: Yao (2020), Theorem 2.9
problem: parking
params: {statistic: area, moment: 3, kind: factorial}
claim: >
  -175n^4/192 - 283n^3/192 + 199n^2/192 + 259n/192
  + E1*(15n^3/32 + 521n^2/96 + 1219n/96 + 743/96)
---
title: The fourth factorial moment of the area
source: Yao (2020), Theorem 2.10
problem: parking
params: {statistic: area, moment: 4, kind: factorial}
claim: >
  221n^6/1008 + 63737n^5/30240 + 101897n^4/15120 + 22217n^3/5040 - 1375n^2/189 - 187463n/30240
  + E1*(-35n^4/16 - 449n^3/27 - 130243n^2/2520 - 7409n/105 - 503803/15120)
---
title: The fifth factorial moment of the area
source: Yao (2020), Theorem 2.11
problem: parking
params: {statistic: area, moment: 5, kind: factorial}
claim: >
  -105845n^7/110592 - 2170159n^6/290304 - 99955651n^5/3870720 - 30773609n^4/725760
  - 94846903n^3/11612160 + 24676991n^2/483840 + 392763901n/11612160
  + E1*(565n^6/2048 + 1005n^5/128 + 9832585n^4/165888 + 1111349n^3/5184 + 826358527n^2/1935360
  + 159943787n/362880 + 1024580441/5806080)
---
title: The sixth factorial moment of the area
source: Yao (2020), Theorem 2.12
problem: parking
params: {statistic: area, moment: 6, kind: factorial}
claim: >
  82825n^9/576576 + 373340075n^8/110702592 + 9401544029n^7/332107776 + 14473244813n^6/127733760
  + 414139396709n^5/1660538880 + 88215445651n^4/332107776 - 18783816473n^3/332107776
  - 643359542029n^2/1660538880 - 358936540409n/1660538880
  + E1*(-3955n^7/2048 - 186349n^6/6144 - 259283273n^5/1161216 - 119912501n^4/129024
  - 149860633081n^3/63866880 - 601794266581n^2/166053888 - 864000570107n/276756480
  - 921390308389/830269440)
