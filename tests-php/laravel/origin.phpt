--TEST--
With an origin, two machines have the same entries, counts, tags and locks, through either of Laravel's Redis clients
--EXTENSIONS--
mbstring
igbinary
redis
--FILE--
<?php

declare(strict_types=1);

use Illuminate\Support\Facades\Cache;
use ZM\Cache\Status;
use ZM\Cache\Test\Laravel;
use ZM\Cache\Test\RedisServer;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$server = new RedisServer();
foreach (['phpredis', 'predis'] as $client) {
    echo "$client\n";
    Laravel::application($config = Laravel::overOrigin($server, ['prefix' => $client], $client));
    Cache::putMany(['user:1' => collect(['Ann']), 'old' => 1], 600);
    Cache::tags('fruit')->put('apple', 1, 600);
    Show::fact('here', [Cache::increment('visits'), Cache::get('old'), Cache::tags('fruit')->get('apple'), Cache::lock('job', 600, 'ann')->get()]);
    echo Laravel::elsewhere($config, <<<'PHP'
        Show::fact('there, entries', [Cache::get('user:1')->all(), Cache::increment('visits'), Cache::add('old', 2, 60), Cache::forget('old')]);
        Show::fact('there, tag and lock', [Cache::tags('fruit')->flush(), Cache::lock('job')->get(), Cache::restoreLock('job', 'ann')->release()]);
        PHP);
    Show::fact('here again', [Cache::many(['visits', 'old']), Cache::tags('fruit')->get('apple'), Cache::lock('job', 600)->get()]);
    Show::fact('flush leaves the lock', [Cache::flush(), Cache::get('visits'), Cache::lock('job')->get()]);
}
Show::fact('local entries', Status::keys('pools'));
?>
--EXPECT--
phpredis
here: [1,1,1,true]
there, entries: [["Ann"],2,false,true]
there, tag and lock: [true,false,true]
here again: [{"visits":2,"old":null},null,true]
flush leaves the lock: [true,null,false]
predis
here: [1,1,1,true]
there, entries: [["Ann"],2,false,true]
there, tag and lock: [true,false,true]
here again: [{"visits":2,"old":null},null,true]
flush leaves the lock: [true,null,false]
local entries: []
