#include <stdio.h>
#include <string.h>
#define LIM 1000005
char hay[LIM],key[LIM]; int jump[LIM],out[LIM]; void prepare(int kl){ int k=0; int x=1;
jump[0]=0; while(x<kl){ if(key[x]==key[k]){ k++; jump[x]=k; x++; }else if(k!=0){
k=jump[k-1]; }else{ jump[x]=0; x++; } } } int run(int hl,int kl){ int x=0,y=0,c=0;
while(x<hl){ if(key[y]==hay[x]){ x++; y++; } if(y==kl){ out[c++]=x-y; y=jump[y-1];
}else if(x<hl&&key[y]!=hay[x]){ if(y!=0) y=jump[y-1]; else x++; } } return c; }
int main(){ scanf("%s %s",hay,key); prepare(strlen(key));
int num=run(strlen(hay),strlen(key)); printf("%d\n",num);
for(int x=0;x<num;x++)printf("%d ",out[x]); printf("\n"); return 0; }
