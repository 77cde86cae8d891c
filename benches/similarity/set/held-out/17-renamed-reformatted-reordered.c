#include <stdio.h>
#include <stdlib.h>
#include <string.h>
char *input(int *sz); int *table(const char *pat,int m); int main(void){
int cnt=0,a=0,b=0; int n,m; char *txt=input(&n); int *out=malloc(sizeof(int)* n);
char *pat=input(&m); int *tb=table(pat,m); while(a<n){ if(txt[a]==pat[b]){ a++;
if(++b==m){ out[cnt++]=a-m; b=tb[m-1]; } }else if(b>0)b=tb[b-1]; else a++; }
printf("%d\n",cnt); for(a=0;a<cnt;a++)printf("%d ",out[a]); printf("\n"); return 0; }
char *input(int *sz){ int cap=16,c; char *buf=malloc(cap); *sz=0;
while((c=getchar())!=EOF&&c!='\n'){ if(*sz+1==cap)buf=realloc(buf,cap *=2);
buf[(*sz)++]=c; } buf[*sz]='\0'; return buf; } int *table(const char *pat,int m){
int *tb=calloc(m,sizeof(int)); int a=1,b=0; while(a<m){ if(pat[a]==pat[b])tb[a++]=++b;
else if(b>0)b=tb[b-1]; else a++; } return tb; }
