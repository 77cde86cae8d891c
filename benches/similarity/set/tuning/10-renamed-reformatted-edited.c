#include <stdio.h>
#include <string.h>
char text[1000100],word[1000100]; int fail[1000100],pos[1000100]; int main(void) {
int count=0; int p,q; scanf("%s%s",text+1,word+1); int n=strlen(text+1);
int m=strlen(word+1); for(p=2,q=0;p<=m;p++){ while(q>0&&word[q+1]!=word[p]) q=fail[q];
if(word[q+1]==word[p]) q++; fail[p]=q; } for(p=1,q=0;p<=n;p++){
while(q>0&&word[q+1]!=text[p]) q=fail[q]; if(word[q+1]==text[p]) q++; if(q==m)
pos[count++]=p-m,q=fail[q]; } printf("%d\n",count); for(p=0;p<count;p++)
printf("%d ",pos[p]); printf("\n"); return 0; }
