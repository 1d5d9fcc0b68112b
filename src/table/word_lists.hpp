#pragma once

#include <array>

#include "table/vocabulary.hpp"

/// Folded words, separated by commas. A word in `whole` counts only as the whole of a name.
namespace rookery::words {

struct ForRole {
  Role role;
  std::string_view anywhere;
  std::string_view whole;
};

struct ForTopic {
  Topic topic;
  std::string_view anywhere;
  std::string_view whole;
};

// The lists are wrapped by hand, between words.
// clang-format off
constexpr std::string_view index =
    "cpue,index,indices,indice,indeks,индекс,per unit effort,lpue,pue,catch rate,catch per,relative abundance,"
    "encounter rate,per hour,per km,per party,per trap,per 100,by party hours";

constexpr std::string_view density = "density,densite,dichte,densidad,densita,per";

constexpr std::string_view animals =
    "count,counts,counted,abundance,number,numbers,individuals,animals,birds,pups,pairs,nests,escapement,"
    "population size,pop size,population estimate,effectif,effectifs,nombre,abondance,comptage,couples,anzahl,"
    "zahlung,bestandsgrosse,individuen,brutpaare,conteo,recuento,abundancia,censo,cantidad,numero,individuos,"
    "parejas,conteggio,abbondanza,contagem,aantal,aantallen,antal,antall,liczba,liczebnosc,pocet,lukumaara,maara,"
    "численность,количество,αριθμοσ";

constexpr std::string_view the_count =
    "count,counts,abundance,n,nhat,n hat,number,estimate,popvalue,pop value,popsize,population size,pop size,"
    "population estimate,total count,species total,observation count,how many,effectif,anzahl,aantal,antal,conteo,"
    "escapement,cpue,value";

constexpr std::string_view places =
    "site,sites,region,colony,island,islands,location,locality,rookery,route,state,country,county,province,district,"
    "transect,plot,block,quadrat,station,lake,river,creek,stream,beach,cave,roost,hibernaculum,haulout,lek,pond,bay,point,rock,"
    "rocks,reef,cape,key,cay,isle,park,reserve,refuge,valley,estuary,sound,inlet,coast,area,zone,sector,square,"
    "circle,basin,watershed,north,south,east,west,northern,southern,eastern,western,central,sitename,siteid,"
    "colonie,lieu,ile,gebiet,standort,kolonie,insel,sitio,colonia,localidad,isla,sito,regione,regiao,gebied,locatie,"
    "omrade,lokal,fylke,kommune,departement";

// The order is that of precedence: "SE of count" is a standard error, and "total catch" a harvest.
constexpr std::array<ForRole, 12> roles{{
    {Role::cv,
     "cv,coefficient of variation,coefficient de variation,variationskoeffizient,coeficiente de variacion",
     "c v,vk"},
    {Role::se,
     "se,stderr,std err,std error,standard error,standarderror,erreur type,erreur standard,standardfehler,"
     "error estandar,error tipico,errore standard,erro padrao,standaardfout,standardfel,sd,sdlog,selog,logse,logsd",
     "s e,sem,ee,error,std dev,stdev,standard deviation,ecart type,standardabweichung"},
    {Role::effort,
     "effort,party hours,partyhours,party hrs,trap nights,trapnights,trap days,net hours,net nights,person hours,"
     "observer hours,survey hours,search hours,search time,total hours,total hrs,hours fished,days fished,"
     "fishing days,boat days,hunter days,camera days,camera nights,hooks,transect length,km surveyed,km walked,"
     "area surveyed,area searched,route count,aufwand,esfuerzo,sforzo,esforco,inspanning",
     "hours,hrs,exposure"},
    {Role::harvest,
     "harvest,harvested,catch,catches,landings,removals,culled,prelevement,prelevements,prises,fang,fange,entnahme,"
     "shot,felte,skutt,erlegt,abschuss,strecke,jagdstrecke,captura,capturas,catture,prelievo,vangst,afschot,fangst,odstrzał,saalis,вылов",
     "ct,take,cull,kill,kills,killed,yield,bag,capture,captures,recolte,ernte,cosecha"},
    {Role::spawners, "spawners,spawner,ssb,spawning stock,geniteurs,reproducteurs,laicher,reproductores", ""},
    {Role::recruits, "recruits,recrues,rekruten,reclutas,reclute", "recruit,recruitment,recrutement"},
    {Role::count, animals,
     "n,nhat,n hat,estimate,estimation,popsize,popvalue,pop value,size,biomass,biomasse,biomasa,density,densite,"
     "dichte,census,bestand,zahl,nb,num,value,valeur,wert,valor,telling,how many,species total,total count,"
     "observation count,relative cover,bt"},
    {Role::time,
     "year,years,yr,season,date,datetime,annee,annees,saison,jahr,jahre,datum,ano,anos,anio,temporada,fecha,anno,"
     "stagione,jaar,seizoen,jaktar,jagdjahr,rok,vuosi,год,ετοσ",
     "time,t,an,ar,aar,ev,step,period,winter,hiver,temps,zeit,tiempo,tempo,tijd,month,week,day,generation,occasion,yyyy"},
    {Role::survey, "", "survey,surveys,survey type,survey name,releve,erhebung,encuesta,campana,campagne"},
    {Role::weight, "", "weight,weights,site weight,weighting,gewicht,weging"},
    {Role::species,
     "species,binomial,taxon,scientific name,scientificname,sci name,sciname,common name,commonname,com name,"
     "comname,latin name,english name,vernacular name,espece,especie,especies,specie,soort,artname,artnamn,gatunek",
     "sp,spp,spec,aou,euring,art,laji,taxa,вид"},
    {Role::population,
     "population,site,region,colony,island,stock,location,locality,herd,rookery,route,transect,plot,station,colonie,"
     "lieu,gebiet,standort,kolonie,poblacion,sitio,colonia,localidad,popolazione,sito,regione,populacao,regiao,"
     "populatie,gebied,locatie,omrade,lokal,populacja,популяция",
     "pop,area,block,quadrat,series,place,lake,river,zone,zona,ile,ort,insel,isla,lugar,local,group,name"},
}};

constexpr std::string_view identifiers = "id,ids,code,identifier,uid,guid,objectid,fid";
/// After a word for a place or a species, these make the name of a label.
constexpr std::string_view label_endings = "id,code,name,number,num,no,nr,list";

constexpr std::array<ForTopic, 10> topics{{
    {Topic::month, "", "month,mon,mo,mm,mois,monat,mes,mese,maand,manad,maned,month number,month name,survey month"},
    {Topic::quarter, "", "quarter,qtr,trimestre,quartal"},
    {Topic::quantity, "", "variable,metric,measure,measurement,parameter,quantity,indicator,statistic,tsid,key,item"},
    {Topic::method, "method,methods,gear,fleet,protocol,count type,counttype,data type,unit,units,methode,metodo",
     "type,source,index name,platform,fishery"},
    {Topic::animal_class, "",
     "sex,age,stage,age class,age group,life stage,lifestage,size class,sexe,geschlecht,sexo,cohort"},
    {Topic::visit,
     "visit,replicate,rep,observer,observers id,day,doy,julian,jday,yday,week,hour,minute,month,occasion,round,"
     "session,sample,checklist,submission,event,recorder,surveyor,researcher,counter,passage,start time,end time,time,rpid",
     "run,pass,count number,count no,survey number,survey no,survey num,survey nr,survey id"},
    {Topic::possible_effort,
     "hours,duration,minutes,distance,observers,participants,parties,hunters,anglers,traps,nets,tows,hauls,sets,"
     "trips,visits,surveys,samples,transects,routes,sites,plots,nights,days,sample size",
     "km,miles,ha,hectares"},
    {Topic::auxiliary,
     "lcl,ucl,lci,uci,ci,cl,ic,hpd,lower,upper,lwr,upr,low,high,min,max,bas,haut,inf,sup,rate,ratio,limit,"
     "quota,kvote,kvoten,tac,row,lat,latitude,lon,lng,longitude,easting,northing,utm,xcoord,ycoord,coord,percent,pct,perc,proportion,prop,"
     "probability,prob,variance,var,accuracy,quality,flag,flags,note,notes,comment,comments,remarks,reference,"
     "citation,rank,lambda,change,trend,target,goal,richness,total species",
     "x,p,r,f,m,lo,hi,long"},
    {Topic::condition,
     "temp,temperature,rain,rainfall,precip,precipitation,snow,wind,windspeed,cloud,tide,sst,nao,pdo,enso,soi,oni,"
     "ndvi,salinity,depth,elevation,altitude,humidity,discharge,flow,ice,habitat,forest,weather,survival,mortality,"
     "fecundity,productivity,success,age,length,mass,weight,covariate,temperatur,niederschlag,pluie,lluvia",
     "cov"},
    {Topic::identifier, identifiers, ""},
}};

constexpr std::string_view totals =
    "total,totals,grand total,subtotal,sum,mean,average,median,all,overall,combined,totaux,somme,moyenne,gesamt,"
    "summe,insgesamt,mittelwert,suma,promedio,totale,somma,soma,totaal,gemiddelde,totalt,summa,i alt,razem,celkem,"
    "yhteensa,итого,всего";

constexpr std::string_view classes =
    "male,males,female,females,adult,adults,juvenile,juveniles,juv,juvs,subadult,subadults,immature,immatures,young,"
    "yearling,yearlings,calf,calves,cow,cows,bull,bulls,pup,pups,nonpups,chick,chicks,fledglings,cubs,fawns,does,"
    "bucks,lambs,ewes,rams,hinds,stags,jacks,eggs,larvae,smolts,unclassified,unknown";

constexpr std::string_view fleets =
    "ll,ps,bb,gn,trawl,trawlers,longline,seine,gillnet,troll,baitboat,handline,acoustic,fleet,survey,commercial,"
    "recreational,ibts,bts,jpn,jap,twn,tai,kor";

constexpr std::string_view sizes = "population,pop,stock,herd,poblacion,popolazione,populacao,populatie,populacja,популяция";

constexpr std::string_view visits = "visit,replicate,rep,round,day,doy,julian,jday,yday,week,month,occasion,session";

constexpr std::string_view repeats = "visit,rep,replicate,count,c,y,round,pass,obs,observer,census,run,day";

/// In the singular, unless the plural is irregular.
constexpr std::string_view creatures =
    "albatross,antelope,auk,avocet,badger,bass,bat,bear,beaver,bee,beetle,bison,blackbird,boar,bobcat,booby,buffalo,"
    "bunting,butterfly,buzzard,cardinal,caribou,chamois,cheetah,chickadee,chinook,chum,cod,coho,coot,cormorant,"
    "cougar,coyote,crab,crane,crow,cuckoo,curlew,deer,dolphin,dove,duck,dunlin,eagle,eel,egret,eider,eland,elephant,"
    "elk,falcon,finch,flamingo,flycatcher,fox,frog,fulmar,gadwall,gannet,gazelle,geese,giraffe,goat,godwit,goldeneye,"
    "goose,grebe,grouse,guillemot,gull,haddock,hare,harrier,hawk,heron,herring,hyena,ibex,ibis,impala,jay,kestrel,"
    "kingfisher,kittiwake,knot,kudu,lapwing,lark,lemming,leopard,lion,lizard,loon,lynx,mackerel,mallard,marten,"
    "merganser,mice,mink,moose,moth,mouse,murre,muskrat,newt,otter,owl,oystercatcher,partridge,pelican,penguin,perch,"
    "petrel,pheasant,pigeon,pike,pintail,pipit,plover,pochard,porpoise,ptarmigan,puffin,quail,rabbit,rat,raven,"
    "razorbill,redshank,reindeer,rhino,robin,salamander,salmon,sanderling,sandpiper,sardine,scaup,scoter,seal,shag,"
    "shark,shearwater,sheep,shelduck,shoveler,shrew,skua,skylark,snake,snipe,sockeye,sparrow,squirrel,starling,"
    "steelhead,stoat,stork,swallow,swan,teal,tern,thrush,tit,toad,trout,tuna,turkey,turnstone,turtle,vireo,vole,"
    "vulture,wagtail,walrus,warbler,warthog,weasel,whale,wigeon,wildebeest,wolf,wolves,woodpecker,wren,zebra,"
    "predator,prey,elg,hjort,alg,ren,reh,rothirsch,gams,wildschwein,luchs,loup,cerf,chevreuil,sanglier,lobo,ciervo";
// clang-format on

}  // namespace rookery::words
